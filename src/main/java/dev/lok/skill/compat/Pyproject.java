package dev.lok.skill.compat;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import dev.lok.skill.content.SourceTree;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/// Reads the runtime dependencies from a `pyproject.toml`, using its `[project]` table or else
/// Poetry's.
final class Pyproject {
  private final String path;
  private final Json tool;
  private final List<Dependency> found = new ArrayList<>();

  private Pyproject(String path, Json tool) {
    this.path = path;
    this.tool = tool;
  }

  static List<Dependency> read(SourceTree skill, String path, String text) {
    Json file;
    try {
      file = TomlText.parse(new SourceFile(path, text.replace("\r\n", "\n"))).toJson();
    } catch (DiagnosticException e) {
      Span place = e.firstError().span();
      return List.of(
          new Dependency.Unreadable(
              path, (place == null ? "it" : "line " + place.line()) + " is not valid TOML"));
    }
    var reader = new Pyproject(path, file.get("tool"));
    Json project = file.get("project");
    Json poetry = reader.tool.get("poetry").get("dependencies");
    if (!project.get("dependencies").isNull()) {
      reader.standard(project.get("dependencies"));
    } else if (!poetry.isNull()) {
      reader.poetry(poetry);
    } else if (project.get("dynamic").texts().contains("dependencies")) {
      reader.dynamic(skill);
    }
    return reader.found;
  }

  private void standard(Json list) {
    if (!(list instanceof Json.Arr)) {
      unreadable("`project.dependencies` is not a list");
    }
    for (int i = 0; i < list.items().size(); i++) {
      add(
          PythonRequirement.parse(list.get(i).string(), path),
          "item " + (i + 1) + " of `project.dependencies` is not a requirement");
    }
  }

  private void poetry(Json table) {
    if (!(table instanceof Json.Obj)) {
      unreadable("`tool.poetry.dependencies` is not a table");
    }
    table
        .fields()
        .forEach(
            (name, value) ->
                oneOrMore(value).stream()
                    .filter(entry -> !name.equals("python") && !entry.get("optional").isTrue())
                    .forEach(
                        entry ->
                            add(
                                PoetryEntry.requirement(name, entry)
                                    .flatMap(text -> PythonRequirement.parse(text, path)),
                                "lok does not understand the entry of `"
                                    + MessageText.glimpse(name, 64)
                                    + "`")));
  }

  private void dynamic(SourceTree skill) {
    Json files = tool.get("setuptools").get("dynamic").get("dependencies").get("file");
    if (files.isNull()) {
      unreadable("its dependencies are known only when it is built");
      return;
    }
    for (Json file : oneOrMore(files)) {
      skill
          .find(path + "/../" + file.string())
          .ifPresentOrElse(
              spot -> found.addAll(RequirementsTxt.read(skill, spot.path())),
              () -> unreadable("its dependencies are in a file that is not in the skill"));
    }
  }

  private void add(Optional<Dependency.Python> read, String fault) {
    read.ifPresentOrElse(
        python -> found.add(hasOwnSource(python.name()) ? python.notPublic() : python),
        () -> unreadable(fault));
  }

  /// Whether the file tells Poetry, uv or PDM to get the package from somewhere other than the
  /// public index.
  private boolean hasOwnSource(String name) {
    Json poetry = tool.get("poetry");
    Json uv = tool.get("uv");
    return hasAny(poetry, "source")
        || hasAny(tool.get("pdm"), "source")
        || hasAny(uv, "index", "index-url", "extra-index-url", "find-links")
        || !entry(uv.get("sources"), name).isNull()
        || oneOrMore(entry(poetry.get("dependencies"), name)).stream()
            .anyMatch(entry -> hasAny(entry, "git", "url", "path", "file", "source"));
  }

  private static Json entry(Json table, String name) {
    return table.fields().keySet().stream()
        .filter(key -> normalised(key).equals(normalised(name)))
        .findFirst()
        .map(table::get)
        .orElse(Json.NULL);
  }

  private static String normalised(String name) {
    return name.replaceAll("[-_.]+", "-").toLowerCase(Locale.ROOT);
  }

  private static boolean hasAny(Json table, String... keys) {
    return Stream.of(keys).anyMatch(table.fields()::containsKey);
  }

  private static List<Json> oneOrMore(Json value) {
    return value instanceof Json.Arr ? value.items() : List.of(value);
  }

  private void unreadable(String reason) {
    found.add(new Dependency.Unreadable(path, reason));
  }
}
