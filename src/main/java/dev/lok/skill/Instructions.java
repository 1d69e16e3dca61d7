package dev.lok.skill;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Words;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.skill.content.DiskItems;
import dev.lok.skill.spec.SkillFile;
import dev.lok.template.Template;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Keeps a list of the skills in a file such as `AGENTS.md`, for agents that know no skills.
public record Instructions(Library library) {
  private static final String BEGIN = "<!-- lok:skills:begin -->";
  private static final String END = "<!-- lok:skills:end -->";
  private static final Pattern MARK =
      Pattern.compile(
          "(?md)(?:^|(?<=\\A\u00EF\u00BB\u00BF))(" + BEGIN + "|" + END + ")(?=[ \\t]*\\r?$)");
  private static final List<String> USUAL =
      List.of("AGENTS.md", "CLAUDE.md", "GEMINI.md", "CONVENTIONS.md");

  /// Writes the section, or adds it at the end. Text outside its marks keeps every byte.
  public void write(Path file) {
    if (!library.mayWrite(file)) {
      throw Diagnostic.error(library.environment().display(file) + " is outside the project")
          .help("if you mean it, pass --trust")
          .refusal();
    }
    String text = read(file);
    List<MatchResult> marks = MARK.matcher(text).results().toList();
    if (text.contains("\0")
        || (!marks.isEmpty()
            && !marks.stream().map(MatchResult::group).toList().equals(List.of(BEGIN, END)))) {
      throw Diagnostic.error(
              library.environment().display(file)
                  + (text.contains("\0")
                      ? " is not UTF-8"
                      : " does not have lok's two marks once each and in order"))
          .help(
              text.contains("\0")
                  ? "save it as UTF-8"
                  : "mend them, or delete the section; they are " + BEGIN + " and " + END)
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
      library.observer().note("Listed the skills in " + library.environment().display(file) + ".");
    }
  }

  /// Brings up to date the files of `[skills]`, and the usual ones that have the section.
  void refresh() {
    Path root = library.shelf().root();
    var problems = new Diagnostics();
    for (String name :
        library.shelf().global()
            ? List.<String>of()
            : Stream.concat(library.policy().merged().instructions().stream(), USUAL.stream())
                .distinct()
                .toList()) {
      problems.attempt(
          () -> {
            Path file = root.resolve(name).normalize();
            // A cloned project's settings must not get a description into a script or a hook.
            if (!Folders.resolved(file).toString().matches("(?i).*(\\.(mdc?|markdown|txt)|rules)")
                && library.policy().merged().instructions().contains(name)) {
              throw Diagnostic.error(name + " in `instructions` is not a Markdown or text file")
                  .refusal();
            }
            if (library.policy().merged().instructions().contains(name)
                || read(file).contains(BEGIN)) {
              write(file);
            }
            return file;
          });
    }
    problems
        .list()
        .forEach(problem -> library.observer().warn(problem.as(Diagnostic.Severity.WARNING)));
  }

  private String listing(Path file) {
    List<Json> skills =
        library.holdings(library.readLock()).stream()
            .sorted(comparing(Holding::name))
            .flatMap(
                holding ->
                    holding.skillFile().stream()
                        .<Json>map(
                            skill -> {
                              Path path =
                                  holding
                                      .place()
                                      .resolve(
                                          SkillFile.among(Set.copyOf(holding.files()))
                                              .orElse(SkillFile.NAME));
                              return Json.object()
                                  .with("name", holding.name())
                                  .with("description", Words.glimpse(skill.summary(), 1024))
                                  .with(
                                      "path",
                                      (file.startsWith(library.shelf().root())
                                                  && !library.shelf().global()
                                              ? library.shelf().root().relativize(path)
                                              : path)
                                          .toString())
                                  // Some agents load the file that follows an @.
                                  .mapText(
                                      text ->
                                          text.replaceAll("\\p{Cc}", " ")
                                              .replace("<!--", "&lt;!--")
                                              .replaceAll("(?<!\\S)@\\S+", "`$0`"));
                            }))
            .toList();
    return Template.fill(
        "skill/instructions.md", Json.object().with("skills", new Json.Arr(skills)));
  }

  /// One character for each byte.
  private static String read(Path file) {
    return Files.exists(file)
        ? new String(DiskItems.read(file, Integer.MAX_VALUE), ISO_8859_1)
        : "";
  }
}
