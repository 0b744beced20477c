"""What the codes share: the symbols that checks are given, common formulas, and the choice of what governs."""
