"""Charts and documents. They are made from plain JSON data in display units, and compute no figure."""
