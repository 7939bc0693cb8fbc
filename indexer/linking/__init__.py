"""The link step: `staging` sets all mapped records aside, and `corpus` joins them to each other."""
