"""Follows the Dockerfile without a container engine: each stage is a folder, and this machine's .NET stands in for the images."""
import itertools
import json
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path

from docker.utils.build import exclude_paths

from commands import output_of
from servers import ROOT


@dataclass
class Stage:
    root: Path
    workdir: Path
    environment: dict = field(default_factory=dict)
    declared: dict = field(default_factory=dict)

    def command(self, instruction):
        text = self.declared[instruction]
        return json.loads(text[text.index("["):])


def copy_context(destination):
    """What Docker would send to a build."""
    for name in exclude_paths(str(ROOT), (ROOT / ".dockerignore").read_text().split()):
        if (ROOT / name).is_file():
            copy(ROOT / name, (destination / name).parent)


def copy(source, folder):
    folder.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        shutil.copytree(source, folder, dirs_exist_ok=True)
    else:
        shutil.copy(source, folder)


def needs_buildkit(words):
    """The platform variables, here-documents, and every option of FROM, RUN and COPY but --from and --chown."""
    options = itertools.takewhile(lambda word: word.startswith("--"), words[1:] if words[0] in ("FROM", "RUN", "COPY") else [])
    return (any(not option.startswith(("--from=", "--chown=")) for option in options)
            or any(re.search(r"\$\{?(BUILD|TARGET)(PLATFORM|OS|ARCH|VARIANT)|^<<", word) for word in words))


def build(folder):
    """Returns the last stage."""
    context, stages = folder / "context", {}
    copy_context(context)
    for line in (ROOT / "Dockerfile").read_text().splitlines():
        match line.split():
            case [] | ["#", *_]:
                pass
            case words if needs_buildkit(words):
                raise NotImplementedError(f"Docker's classic builder refuses this: {line}")
            case ["FROM", *words]:
                name = words[-1] if "AS" in words else "image"
                stage = stages[name] = Stage(folder / name, folder / name)
            case ["WORKDIR", path]:
                stage.workdir = stage.root / path.lstrip("/")
            case ["COPY", option, source, destination] if option.startswith("--from="):
                copy(stages[option.removeprefix("--from=")].root / source.lstrip("/"), stage.workdir / destination)
            case ["COPY", *sources, destination]:
                for source in sources:
                    copy(context / source, stage.workdir / destination)
            case ["RUN", *words]:
                output_of(words, cwd=stage.workdir)
            case ["ENV", *pairs]:
                stage.environment.update(pair.split("=", 1) for pair in pairs)
            case ["USER" | "EXPOSE" | "HEALTHCHECK" | "ENTRYPOINT" as instruction, *words]:
                stage.declared[instruction] = " ".join(words)
            case _:
                raise NotImplementedError(line)
    return stage
