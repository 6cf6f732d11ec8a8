"""The paper's experiment: its design, Table II, figures and claims."""
