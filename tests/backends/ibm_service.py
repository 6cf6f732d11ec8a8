"""A stand-in for IBM's service, in this process. Only the web client is replaced.

The device, the samplers, the sessions and the jobs are qiskit-ibm-runtime's own classes.
"""

import json
from itertools import count

from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import IBMBackend, QiskitRuntimeService
from qiskit_ibm_runtime.api.exceptions import RequestsApiError
from qiskit_ibm_runtime.executor import Executor
from qiskit_ibm_runtime.fake_provider import FakeManilaV2
from qiskit_ibm_runtime.fake_provider.executor.run_quantum_program import run_quantum_program
from qiskit_ibm_runtime.options_models.simulator import SimulatorOptions
from qiskit_ibm_runtime.quantum_program.params_converters import QUANTUM_PROGRAM_PARAMS_CONVERTERS

INSTANCE = "stand-in"
_NOT_OPERATIONAL = {"date": "2024-01-01T00:00:00Z", "name": "operational", "unit": "", "value": 0}


class Client:
    """Answers for a five-qubit device. Jobs run without noise, and those after `runs` stay in the queue.

    `while_queued` is called whenever a queued job is asked about, and `on_submit` as one is accepted.
    """

    def __init__(self, runs=None, while_queued=None, on_submit=None):
        snapshot = FakeManilaV2()
        self.configuration = snapshot.configuration()
        self.properties = json.loads(json.dumps(snapshot.properties().to_dict(), default=str))
        self.runs, self.while_queued, self.on_submit = runs, while_queued, on_submit
        self.states, self.programs, self.sessions = {}, {}, []
        self._seeds, self._polls = count(1, 1_000_003), count()

    def break_qubit(self, qubit):
        self.properties["qubits"][qubit].append(_NOT_OPERATIONAL)

    def break_gate(self, name, qubit):
        for gate in self.properties["gates"]:
            if (gate["gate"], gate["qubits"]) == (name, [qubit]):
                gate["parameters"].append(_NOT_OPERATIONAL)

    def forget_readout_error(self, qubit):
        entries = self.properties["qubits"][qubit]
        entries[:] = [entry for entry in entries if entry["name"] != "readout_error"]

    def device(self):
        return Service(self).backend()

    def backend_properties(self, name, **_):
        return json.loads(json.dumps(self.properties))

    def backend_status(self, name):
        status = {"operational": True, "pending_jobs": 0, "status_msg": "active"}
        return {"backend_name": name, "backend_version": "1.0.0", **status}

    def create_session(self, *_):
        return {"id": "session-1"}

    def close_session(self, session_id):
        pass

    def program_run(self, backend_name, params, session_id, **_):
        job_id = f"job-{len(self.states) + 1}"
        queued = self.runs is not None and len(self.states) >= self.runs
        converter = QUANTUM_PROGRAM_PARAMS_CONVERTERS[Executor._SCHEMA_VERSION]
        self.programs[job_id], _ = converter.decoder(converter.model.model_validate(params))
        self.states[job_id] = "Queued" if queued else "Completed"
        self.sessions.append(session_id)
        if queued and self.on_submit:
            self.on_submit()
        return {"id": job_id, "backend": backend_name}

    def job_get(self, job_id, **_):
        assert next(self._polls) < 60, "Nobody ends the wait for this job."
        if self.states[job_id] == "Queued" and self.while_queued:
            self.while_queued()
        return {"state": {"status": self.states[job_id], "reason": None}}

    def job_results(self, job_id):
        if self.states[job_id] == "Failed":
            return "the fridge is warm"
        for item in self.programs[job_id].items:
            if hasattr(item, "samplex"):  # a twirled circuit
                item.samplex.finalize()
        options = SimulatorOptions(seed_simulator=next(self._seeds))
        return run_quantum_program(AerSimulator(), self.programs[job_id], options)

    def job_cancel(self, job_id):
        if self.states[job_id] != "Queued":
            raise RequestsApiError("The job has ended.", 409)
        self.states[job_id] = "Cancelled"


class Service(QiskitRuntimeService):
    """Has no account, and so cannot reach IBM."""

    def __new__(cls, client):
        return object.__new__(cls)

    def __init__(self, client):
        self._channel, self._api_clients, self._active_api_client = "ibm_cloud", {INSTANCE: client}, client
        self._device = IBMBackend(client.configuration, self, client, INSTANCE)

    def backend(self, name=None, **_):
        return self._device

    def usage(self):
        return {}
