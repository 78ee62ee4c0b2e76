"""How scorers, backends and matchers get their names."""
