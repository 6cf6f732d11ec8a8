"""The exact method for one resource: Pisinger's expanding core (Operations Research 45(5), 1997)."""
