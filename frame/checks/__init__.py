"""What is wrong with a model, or probably not meant, found before it is solved."""
