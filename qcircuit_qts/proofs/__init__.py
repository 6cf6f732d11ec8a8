"""Upper bounds and exact methods. They know nothing of qubits."""
