"""The examples and figures of the chapter on several load cases."""
