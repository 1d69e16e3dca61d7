package dev.lok.skill.compat;

import dev.lok.files.Folders;
import dev.lok.files.Resources;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.process.ShellWords;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/// Checks whether the packages in a skill's dependency files are installed.
///
/// A missing package is always reported as optional. The skill may run its scripts in an
/// environment that lok cannot see, or may not need them for a given task.
///
/// @param probe runs a command with some input, and returns its output if it succeeds
record DependencyCheck(
    Environment environment, Path skill, BiFunction<List<String>, String, Optional<String>> probe) {
  List<CompatibilityReport.Lack> lacks(List<Dependency> dependencies) {
    var lacks = new ArrayList<CompatibilityReport.Lack>();
    var packages = new ArrayList<Dependency.Python>();
    for (Dependency dependency : dependencies) {
      switch (dependency) {
        case Dependency.Python python -> packages.add(python);
        case Dependency.Node node -> nodeLack(node).ifPresent(lacks::add);
        case Dependency.Unreadable(String file, String reason) ->
            lacks.add(unreadable(file, reason));
      }
    }
    return Stream.concat(pythonLacks(packages).stream(), lacks.stream()).distinct().toList();
  }

  /// Checks all Python packages with a single Python process.
  private List<CompatibilityReport.Lack> pythonLacks(List<Dependency.Python> packages) {
    if (packages.isEmpty()) {
      return List.of();
    }
    String python = environment.findProgram("python3").isPresent() ? "python3" : "python";
    if (environment.findProgram(python).isEmpty()) {
      return packages.stream()
          .map(each -> lack(each, "install Python 3 first", List.of()))
          .toList();
    }
    Json answers =
        probe
            .apply(
                List.of(python, "-c", Resources.text("skill/check_packages.py")),
                JsonText.compact(Json.array(packages, this::question)))
            // Use the last line, because Python's site start-up code may print first.
            .flatMap(output -> output.lines().reduce((_, last) -> last))
            .flatMap(JsonText::parse)
            .orElse(Json.NULL);
    var lacks = new ArrayList<CompatibilityReport.Lack>();
    for (int i = 0; i < packages.size(); i++) {
      Dependency.Python each = packages.get(i);
      List<String> command =
          each.isPublic()
              ? List.of(python, "-m", "pip", "install", each.name() + each.detail())
              : List.of();
      switch (answers.get(i).string()) {
        case "met" -> {}
        case "missing" ->
            lacks.add(
                lack(
                    each,
                    command.isEmpty() ? "install it as that file says" : ShellWords.line(command),
                    command));
        case "invalid" ->
            lacks.add(
                unreadable(
                    each.file(), "the version or marker of `" + each.name() + "` is not valid"));
        case "unknown" ->
            lacks.add(
                lack(each, "lok cannot check this until Python has pip or `packaging`", List.of()));
        default ->
            lacks.add(lack(each, "lok cannot check this, since " + python + " failed", List.of()));
      }
    }
    return lacks;
  }

  private Json question(Dependency.Python python) {
    return Json.object()
        .with("name", python.name())
        .with("detail", python.detail())
        .with("marker", python.marker())
        .with(
            "folders",
            Json.strings(
                upwardsFrom(python.file())
                    .takeWhile(folder -> folder.startsWith(Folders.resolved(skill)))
                    .map(Path::toString)
                    .toList()));
  }

  /// Checks a Node package. lok offers no install command, because `npm install` would run the
  /// scripts in the skill's `package.json`.
  private Optional<CompatibilityReport.Lack> nodeLack(Dependency.Node node) {
    boolean isInstalled =
        Stream.concat(
                upwardsFrom(node.file()).map(folder -> folder.resolve("node_modules")),
                environment.variable("NODE_PATH").stream()
                    .flatMap(list -> Stream.of(list.split(":")))
                    .filter(folder -> !folder.isEmpty())
                    .map(environment::resolve))
            .anyMatch(folder -> Files.exists(folder.resolve(node.name()).resolve("package.json")));
    if (isInstalled) {
      return Optional.empty();
    }
    String folder = environment.display(skill.resolve(node.file()).resolveSibling(""));
    return Optional.of(
        new CompatibilityReport.Lack(
            new Requirement(Requirement.Kind.NODE_PACKAGE, node.name(), true),
            (environment.findProgram("npm").isPresent() ? "" : "install Node.js, and then ")
                + "run `npm install --no-save` in "
                + folder,
            List.of(),
            node.file()));
  }

  /// Returns the folder of one of the skill's files, followed by each of its parents.
  private Stream<Path> upwardsFrom(String file) {
    return Stream.iterate(Folders.resolved(skill).resolve(file), Objects::nonNull, Path::getParent)
        .skip(1);
  }

  private static CompatibilityReport.Lack lack(
      Dependency.Python python, String advice, List<String> command) {
    return new CompatibilityReport.Lack(
        new Requirement(Requirement.Kind.PYTHON_PACKAGE, python.name() + python.detail(), true),
        advice,
        command,
        python.file());
  }

  private static CompatibilityReport.Lack unreadable(String file, String reason) {
    return new CompatibilityReport.Lack(
        new Requirement(Requirement.Kind.UNREADABLE, file + ": " + reason, true),
        "see for yourself what it needs",
        List.of(),
        file);
  }
}
