"""Every lesson's exercises, by name. Students' notebooks hold the names: never change one."""

from importlib import import_module
from pkgutil import iter_modules

from hsitools.course._exercise import Exercise

EXERCISES: dict[str, Exercise] = {
    name: exercise
    for lesson in iter_modules(__path__)
    for name, exercise in import_module(f"{__name__}.{lesson.name}").EXERCISES.items()
}
