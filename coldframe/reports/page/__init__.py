"""HTML pages that work offline in one file: of a check, a member, a section and a comparison."""
