"""The examples, figures and claims of the chapter on several load cases."""
