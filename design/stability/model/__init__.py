"""The frame as thin-walled elements, with its elastic and its geometric stiffness."""
