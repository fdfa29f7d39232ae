"""Makes one Python function an OrbitGrid model. It needs nothing beyond the standard library.

    import orbitgrid

    @orbitgrid.model
    def burn(mass_kg, isp_s, rng):
        return {"delta_v_m_s": ...}

The function is called for each run with those of its arguments that are the campaign's inputs. It may also ask for `seed`,
`replicate`, and `rng`, a random.Random of the run's own. It returns its outputs as a dict. An exception fails that run alone.
"""
import inspect
import json
import os
import random
import sys
import traceback
import types


def series(time_s, value):
    """An output of the type series."""
    return {"time_s": time_s, "value": value}


def model(function):
    """Serves the runs at once if the function's file is the program, so it must stand last there. An import leaves it a plain function."""
    if function.__module__ == "__main__":
        _serve(function)
    return function


def _serve(function):
    # The model, and whatever it starts, may then print and read freely.
    sys.stdout.flush()
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    arguments = inspect.signature(function).parameters
    takes_all = any(argument.kind is argument.VAR_KEYWORD for argument in arguments.values())
    encode = json.JSONEncoder(default=_plain).encode
    sys.meta_path.insert(0, _NumpySeeder)
    for line in requests:
        request = json.loads(line)
        # The request's number is called request_id where an output is called id.
        label = {key: value for key, value in request.items() if key.split("_")[-1] == "id"}
        try:
            answer = encode({**_call(function, arguments, takes_all, request), **label})
        except Exception as error:
            answer = encode({"error": _reason(error), **label})
        answers.write("\n" + answer + "\n")
        answers.flush()


class _NumpySeeder:
    """An import hook that seeds numpy.random when a model first imports it, which may be in the middle of a run."""

    seed: int = 0

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> object:
        if name != "numpy.random":
            return None
        finders = [finder for finder in sys.meta_path if finder is not cls and hasattr(finder, "find_spec")]
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in finders)), None)
        if spec is None:
            return None
        execute = spec.loader.exec_module

        def execute_and_seed(module: types.ModuleType) -> None:
            execute(module)
            if module.__name__ == name:
                module.seed(cls.seed)

        spec.loader.exec_module = execute_and_seed
        return spec


def _call(function, arguments, takes_all, request):
    # A worker's shared generators would otherwise carry one run into the next.
    seed = request["seed"]
    random.seed(seed)
    _NumpySeeder.seed = seed
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed(seed)

    given = {name: request[name] for name in ("seed", "replicate") if name in arguments}
    if "rng" in arguments:
        given["rng"] = random.Random(seed + (1 << 32))
    inputs = request["parameters"]
    given.update(inputs if takes_all else {})
    given.update((name, inputs[name.lower()]) for name in arguments if name.lower() in inputs)
    outputs = function(**given)
    if not isinstance(outputs, dict):
        raise TypeError("the model must return its outputs as a dict")
    named = {name.lower() for name in given}
    unused = [name for name in inputs if name.lower() not in named]
    if unused:
        outputs = {"warning": f"{function.__name__} has no argument {', '.join(unused)}, so that input has no effect.", **outputs}
    return outputs


def _plain(value):
    """NumPy's numbers and arrays, and anything else that can be listed."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _reason(error):
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({os.path.basename(place.filename)}, line {place.lineno})"
