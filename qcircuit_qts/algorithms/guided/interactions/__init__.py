"""The guided search for problems with rules, synergies or both."""
