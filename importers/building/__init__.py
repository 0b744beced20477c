"""The validated tables of a model turned into its structure, loads and preferences, in N, mm and MPa."""
