"""What the functions of the API return: findings, with the methods that write them as reports."""
