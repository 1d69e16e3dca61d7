package dev.lok.skill;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.TextLinks;
import dev.lok.template.Template;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Maintains a list of skills in a file such as `AGENTS.md`, for agents that do not support skills.
public record InstructionsFile(SkillLibrary library) {
  private static final String BEGIN = "<!-- lok:skills:begin -->";
  private static final String END = "<!-- lok:skills:end -->";
  private static final Pattern MARK =
      Pattern.compile(
          "(?md)(?:^|(?<=\\A\u00EF\u00BB\u00BF))(" + BEGIN + "|" + END + ")(?=[ \\t]*\\r?$)");
  private static final Pattern FENCE = Pattern.compile("(?m)^ {0,3}(```|~~~)");

  /// Writes or appends the section, and remembers the file so that later changes update it.
  public void write(Path file) {
    requireInside(file);
    update(file);
    new MarkedFiles(library).remember(file);
    if (!library.paths().global() && !MarkedFiles.isProse(file)) {
      library
          .listener()
          .note(
              "This is not a Markdown or text file, so its list is updated only on this machine.");
    }
  }

  private void requireInside(Path file) {
    if (!library.mayWrite(file)) {
      throw Diagnostic.error(
              library.environment().display(file) + " is outside the project or in .git")
          .help("if you mean it, pass --trust")
          .usageError();
    }
  }

  /// Rewrites the section. Every byte outside the markers is preserved.
  private void update(Path named) {
    // If git checked out a link as a text file, write to its target. A section in the link file
    // would break the link for everyone.
    Path file =
        TextLinks.target(named)
            .filter(
                to -> Files.isRegularFile(to) && library.mayWrite(to) && MarkedFiles.isProse(to))
            .orElse(named);
    String text = read(file);
    List<MatchResult> marks = MARK.matcher(text).results().toList();
    if (text.contains("\0")) {
      throw Diagnostic.error(library.environment().display(file) + " is not UTF-8")
          .help("save it as UTF-8")
          .failure();
    }
    if (!marks.isEmpty()
        && !marks.stream().map(MatchResult::group).toList().equals(List.of(BEGIN, END))) {
      throw Diagnostic.error(
              library.environment().display(file)
                  + " must have each of lok's two markers exactly once, in order")
          .help("fix them, or delete the section; they are " + BEGIN + " and " + END)
          .failure();
    }
    String newline = text.contains("\r\n") ? "\r\n" : "\n";
    String section =
        new String(
            (BEGIN + "\n" + listing(file) + "\n" + END).replace("\n", newline).getBytes(UTF_8),
            ISO_8859_1);
    String changed =
        marks.isEmpty()
            ? text
                + (text.isEmpty() ? "" : text.endsWith("\n") ? newline : newline + newline)
                + section
                + newline
            : text.substring(0, marks.getFirst().start())
                + section
                + text.substring(marks.getLast().end());
    if (!changed.equals(text)) {
      SafeWrites.replace(file, changed.getBytes(ISO_8859_1));
      library.listener().note("Listed the skills in " + library.environment().display(file) + ".");
    }
  }

  /// Updates the files listed under `[skills]`, and every other file that has the section.
  void refresh() {
    Path root = library.paths().root();
    var marked = new MarkedFiles(library);
    List<Path> named = marked.named();
    List<Path> configured =
        library.paths().global()
            ? List.of()
            : library.policy().merged().instructions().stream()
                .map(name -> root.resolve(name).normalize())
                .toList();
    var problems = new Diagnostics();
    Stream.of(configured, named, marked.found(BEGIN))
        .flatMap(List::stream)
        .distinct()
        .forEach(
            file ->
                problems.attempt(
                    () -> refresh(file, configured.contains(file), named.contains(file))));
    problems
        .list()
        .forEach(problem -> library.listener().warn(problem.as(Diagnostic.Severity.WARNING)));
  }

  private Path refresh(Path file, boolean isConfigured, boolean isNamed) {
    if (isConfigured && !MarkedFiles.isProse(file)) {
      throw Diagnostic.error(
              library.environment().display(file)
                  + " in `instructions` is not a Markdown or text file")
          .usageError();
    }
    if (isConfigured || (Files.isRegularFile(file) && hasSection(read(file), isNamed))) {
      // A named file outside the project already needed --trust. One inside is checked again,
      // because it may have become a link.
      if (!isNamed || file.startsWith(library.paths().root())) {
        requireInside(file);
      }
      update(file);
    }
    return file;
  }

  /// Whether the text has the section. Markers that are only shown in a code block do not count.
  private static boolean hasSection(String text, boolean isNamed) {
    Matcher mark = MARK.matcher(text);
    return mark.find()
        && (isNamed || FENCE.matcher(text).region(0, mark.start()).results().count() % 2 == 0);
  }

  private String listing(Path file) {
    List<Json> skills =
        library.entries(library.readLock()).stream()
            .sorted(comparing(LibraryEntry::name))
            .flatMap(entry -> entry.skillFile().map(skill -> entry(entry, skill, file)).stream())
            .toList();
    return Template.fill(
        "skill/instructions.md", Json.object().with("skills", new Json.Arr(skills)));
  }

  private Json entry(LibraryEntry entry, SkillFile skill, Path file) {
    Path root = library.paths().root();
    boolean isInProject = file.startsWith(root) && !library.paths().global();
    Path path = entry.mainFile();
    return Json.object()
        .with("name", entry.name())
        .with("description", MessageText.glimpse(skill.summary(), 1024))
        .with("path", (isInProject ? root.relativize(path) : path).toString())
        .mapText(InstructionsFile::defused);
  }

  /// Escapes a skill's text, so that it cannot forge a marker or make an agent load the file after
  /// an `@`.
  private static String defused(String text) {
    return text.replaceAll("\\p{Cc}", " ")
        .replace("<!--", "&lt;!--")
        .replaceAll("(?<!\\S)@\\S+", "`$0`");
  }

  /// Reads the file as Latin-1, so that each byte becomes one character and can be written back
  /// unchanged.
  private static String read(Path file) {
    return Files.exists(file)
        ? new String(DiskTreeReader.read(file, Integer.MAX_VALUE), ISO_8859_1)
        : "";
  }
}
