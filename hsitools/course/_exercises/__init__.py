"""Every lesson's exercises, by name. Students' notebooks hold the names: never change one."""

from hsitools.course._exercise import Exercise
from hsitools.course._exercises import (
    chlorophyll,
    components,
    cryosphere,
    cubes,
    kmeans,
    reflectance,
)

EXERCISES: dict[str, Exercise] = {
    name: exercise
    for lesson in (cubes, reflectance, cryosphere, kmeans, chlorophyll, components)
    for name, exercise in lesson.EXERCISES.items()
}
