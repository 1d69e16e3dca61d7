package dev.lok.config.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.config.Preset;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.Sha256;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// The files that an agent CLI would load from the working folder or one above it, and obey.
///
/// `presets.toml` names these files. Those directly in the home folder are the user's own, and need
/// no consent.
public record CliFiles(Preset preset, Environment environment) {
  /// Finds at least the names that Node's dotenv does, which also takes `export A=1` and `A: 1`.
  private static final Pattern ASSIGNMENT =
      Pattern.compile(
          "(?m)^[\\h\\x0B\\f\\uFEFF]*+(?:export[\\h\\x0B\\f\\uFEFF]++)?"
              + "([\\w.-]++)[\\h\\v\\uFEFF]*+[=:]");

  /// lok refuses to hash a folder with more entries than this, since a link in it can lead to the
  /// whole disk.
  private static final int MOST_ENTRIES = 10_000;

  /// A file or folder that exists.
  ///
  /// @param name the relative path that the preset lists
  private record Found(String name, Path path) {
    boolean isEnvFile() {
      return path.endsWith(".env");
    }
  }

  /// The files that need consent.
  public List<TrustRequirement> requirements() {
    return found().stream().flatMap(file -> requirement(file).stream()).toList();
  }

  /// The variables in `.env` files that need no consent. lok passes them to the CLI as empty. A
  /// variable that lok does not know, such as a new way to load code, then has no effect.
  public List<String> variablesToBlank() {
    return found().stream()
        .filter(Found::isEnvFile)
        .flatMap(file -> smallText(file.path()).stream())
        .flatMap(CliFiles::variablesIn)
        .filter(name -> !needsConsent(name))
        .toList();
  }

  private List<Found> found() {
    List<String> names = preset.projectFiles().get("loads").texts();
    if (names.isEmpty()) {
      return List.of();
    }
    Path home = Folders.resolved(environment.directories().home());
    var found = new ArrayList<Found>();
    Path start = Folders.resolved(environment.directory());
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      for (String name : names) {
        Path path = folder.resolve(name);
        // The CLI runs as the same user, so it cannot load what lok may not read.
        if (!folder.equals(home) && Files.isReadable(path)) {
          found.add(new Found(name, path));
        }
      }
    }
    return found;
  }

  private Optional<TrustRequirement> requirement(Found file) {
    String cli = preset.programName();
    String reason = "is loaded by " + cli;
    Optional<String> text = smallText(file.path());
    if (file.isEnvFile() && text.isPresent()) {
      List<String> needingConsent =
          variablesIn(text.get()).filter(this::needsConsent).distinct().toList();
      if (needingConsent.isEmpty()) {
        return Optional.empty();
      }
      reason = "sets " + String.join(", ", needingConsent) + " for " + cli;
    } else if (file.isEnvFile() && Files.isDirectory(file.path())) {
      return Optional.empty(); // Python's virtual environments often have this name.
    } else if (text.isPresent() && hasOnlyHarmlessKeys(file.path(), text.get())) {
      return Optional.empty();
    }
    String content = content(file.path());
    // The fingerprint leaves the folder out, so that consent also holds in a git worktree.
    return content.isEmpty()
        ? Optional.empty()
        : Optional.of(
            TrustRequirement.ofCliFile(
                environment.display(file.path()), reason, file.name() + "\n" + content));
  }

  private boolean needsConsent(String variable) {
    return preset.projectFiles().get("variables").texts().stream().anyMatch(variable::matches);
  }

  /// A file that lok cannot parse, such as JSON with comments, is not known to be harmless.
  private boolean hasOnlyHarmlessKeys(Path file, String text) {
    String name = String.valueOf(file.getFileName());
    List<String> harmless = preset.projectFiles().get("harmless").get(name).texts();
    try {
      Json settings =
          name.endsWith(".toml")
              ? TomlText.parse(new SourceFile(name, text)).toJson()
              : JsonText.parse(text).orElse(Json.NULL);
      return settings instanceof Json.Obj && harmless.containsAll(settings.fields().keySet());
    } catch (DiagnosticException e) {
      return false;
    }
  }

  private static Stream<String> variablesIn(String text) {
    return ASSIGNMENT.matcher(text).results().map(assignment -> assignment.group(1));
  }

  /// Reads a file, unless it is too large, unreadable or not a plain file. Reading a pipe would
  /// block.
  private static Optional<String> smallText(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) <= TextFiles.MIB
          ? Optional.of(new String(Files.readAllBytes(file), UTF_8))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /// Lists the hash and name of each file at or below the path, so the text changes when a file
  /// does.
  private String content(Path top) {
    try (Stream<Path> walk = Files.walk(top, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> entries = walk.limit(MOST_ENTRIES + 1L).sorted().toList();
      if (entries.size() > MOST_ENTRIES) {
        throw new IOException("it holds more than " + MOST_ENTRIES + " files");
      }
      var lines = new StringBuilder();
      for (Path entry : entries) {
        if (!Files.isDirectory(entry)) {
          lines
              .append(Files.isRegularFile(entry) ? Sha256.hex(entry) : "not a plain file")
              .append(' ')
              .append(TomlText.quote(top.relativize(entry).toString()))
              .append('\n');
        }
      }
      return lines.toString();
    } catch (UncheckedIOException e) {
      throw unreadable(top, requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw unreadable(top, e);
    }
  }

  private DiagnosticException unreadable(Path path, IOException cause) {
    return Diagnostic.error(
            "cannot check "
                + environment.display(path)
                + ", which "
                + preset.programName()
                + " loads: "
                + FileErrors.reason(cause))
        .help("repair or remove it, or pass --trust")
        .usageError();
  }
}
