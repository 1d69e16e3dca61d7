package dev.lok.skill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.git.GitCheckout;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.project.Project;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;

/// Finds the files that may contain a library's list of skills.
record MarkedFiles(SkillLibrary library) {
  private static final int VERSION = 1;
  private static final Json TABLE = TomlText.data("skill/instruction-files.toml");

  /// Whether the file is Markdown or text. A cloned project must not be able to write a skill's
  /// description into a script or hook.
  static boolean isProse(Path file) {
    String name = Folders.resolved(file).toString().toLowerCase(Locale.ROOT);
    return TABLE.get("endings").texts().stream().anyMatch(name::endsWith);
  }

  /// Returns the files that the user has named on this machine.
  List<Path> named() {
    Json json =
        Files.isReadable(record())
            ? JsonText.parse(new String(DiskTreeReader.read(record(), Integer.MAX_VALUE), UTF_8))
                .orElse(Json.NULL)
            : Json.NULL;
    return json.get("version").equals(Json.of(VERSION))
        ? json.get("files").texts().stream().map(Path::of).toList()
        : List.of();
  }

  void remember(Path file) {
    var files = new TreeSet<>(named().stream().map(Path::toString).toList());
    if (files.add(file.toString())) {
      SafeWrites.replace(
          record(),
          JsonText.compact(
              Json.object().with("version", VERSION).with("files", Json.strings(files))));
    }
  }

  /// Returns the files that agents usually read, and the project files in which `git grep` finds
  /// the marker.
  List<Path> found(String mark) {
    Path root = library.paths().root();
    boolean global = library.paths().global();
    return Stream.concat(
            TABLE.get(global ? "user" : "project").texts().stream().map(root::resolve),
            global ? Stream.empty() : search(root, mark).stream().filter(this::isProjectsOwn))
        .distinct()
        .toList();
  }

  private List<Path> search(Path root, String mark) {
    if (GitCheckout.around(root, library.git()).isEmpty()
        || library.environment().findProgram("git").isEmpty()) {
      return List.of();
    }
    var arguments =
        new ArrayList<>(
            List.of("grep", "--untracked", "--no-full-name", "--no-color", "-lzF", "-e", mark));
    arguments.addAll(List.of("--no-recurse-submodules", "--"));
    TABLE.get("endings").texts().forEach(ending -> arguments.add(":(icase)*" + ending));
    try {
      return Stream.of(
              new GitCheckout(library.git(), root)
                  .run(arguments.toArray(String[]::new))
                  .stdout()
                  .split("\0"))
          .filter(name -> !name.isEmpty())
          .map(root::resolve)
          .toList();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return List.of();
    }
  }

  /// Excludes files inside a skill, because they are hashed, and files of a nested project, which
  /// has its own list.
  private boolean isProjectsOwn(Path file) {
    Path root = library.paths().root();
    Path folder = requireNonNull(file.getParent());
    return isProse(file)
        && Project.markedRoot(folder).filter(own -> own.startsWith(root)).orElse(root).equals(root)
        && Stream.iterate(folder, Objects::nonNull, Path::getParent)
            .takeWhile(each -> !each.equals(root))
            .noneMatch(SkillLibrary::isSkill);
  }

  private Path record() {
    return library.paths().stateFile(library.environment().directories(), "instructions");
  }
}
