"""Says why a form comes out, or does not."""
