"""TMLanguage, a block language with functions whose result is a verdict."""
