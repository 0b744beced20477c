"""The content of the JSON documents, in the model's units."""
