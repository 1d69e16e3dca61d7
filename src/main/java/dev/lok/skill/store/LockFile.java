package dev.lok.skill.store;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.diagnostic.Words;
import dev.lok.files.TextFiles;
import dev.lok.skill.source.Origin;
import dev.lok.skill.spec.Names;
import dev.lok.toml.Fields;
import dev.lok.toml.Node;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Reads and writes `lok.lock`. Equal pins give equal bytes.
public final class LockFile {
  private static final int VERSION = 1;
  private static final List<String> KEYS =
      List.of("name", "source", "ref", "path", "commit", "sha256", "upstream_sha256");

  private LockFile() {}

  /// Refuses a lock that it does not fully understand, since writing it back would lose the rest.
  public static List<Pin> read(Path file, String name) {
    return Files.exists(file) ? parse(text(file, name)) : List.of();
  }

  public static SourceFile text(Path file, String name) {
    return TextFiles.source(
        file,
        name,
        _ -> {
          throw Diagnostic.error(name + " is not UTF-8")
              .help("restore it from git, or save it as UTF-8")
              .refusal();
        });
  }

  public static List<Pin> parse(SourceFile text) {
    String name = text.name();
    var problems = new Diagnostics();
    Optional<Span> marker = new LockConflict(text).start();
    if (marker.isPresent()) {
      throw Diagnostic.error(name + " holds an unfinished merge")
          .at(marker.get())
          .help("run `lok skill install`, which merges the entries of both sides")
          .refusal();
    }
    var top = new Fields(TomlText.parse(text), problems);
    int version = top.count("version", 1).orElse(0);
    if (version != VERSION) {
      throw Diagnostic.error(
              name + (version > VERSION ? " was written by a newer lok" : " has no version"))
          .at(top.spanOf("version"))
          .help(
              version > VERSION
                  ? "upgrade lok"
                  : "restore it from git, or start it with `version = " + VERSION + "`")
          .refusal();
    }
    top.expect(List.of("version", "skill", "workflow"), Diagnostic.Severity.ERROR);
    var pins = new ArrayList<Pin>();
    for (Pin.Kind kind : Pin.Kind.values()) {
      var folders = new HashSet<String>();
      for (Fields entry : top.tables(Words.keyword(kind))) {
        Pin pin = pin(kind, entry, problems);
        if (!folders.add(Names.folder(pin.name()))) {
          problems.add(
              Diagnostic.error("`" + pin.name() + "` is locked twice")
                  .at(entry.spanOf("name"))
                  .help("keep one of the entries"));
        }
        pins.add(pin);
      }
    }
    problems.refuseIfErrors();
    return pins;
  }

  public static String encode(Collection<Pin> pins) {
    var text =
        new StringBuilder(
            "# Written by lok. Commit it, and `lok skill install` gives everyone the same bytes.\nversion = "
                + VERSION
                + "\n");
    for (Pin pin : pins.stream().sorted(comparing(Pin::kind).thenComparing(Pin::name)).toList()) {
      text.append("\n[[")
          .append(Words.keyword(pin.kind()))
          .append("]]\n")
          .append(line("name", pin.name()));
      Origin origin = pin.origin();
      if (origin != null) {
        text.append(line("source", origin.source()))
            .append(line("ref", origin.ref()))
            .append(line("path", origin.path()))
            .append(line("commit", origin.commit()));
      }
      text.append(line("sha256", pin.sha256()))
          .append(line("upstream_sha256", pin.hasAcceptedEdits() ? pin.upstream() : null));
    }
    return text.toString();
  }

  private static String line(String key, @Nullable String value) {
    return value == null || value.isEmpty()
        ? ""
        : key + " = " + TomlText.quoteLegibly(value) + "\n";
  }

  /// A lock of this pin alone, with all but ASCII escaped, which is how [Placements] records it.
  static String inAscii(Pin pin) {
    return encode(List.of(pin))
        .codePoints()
        .mapToObj(
            c ->
                c < 128
                    ? Character.toString(c)
                    : TomlText.quote(Character.toString(c)).replace("\"", ""))
        .collect(joining());
  }

  private static Pin pin(Pin.Kind kind, Fields entry, Diagnostics problems) {
    entry.expect(KEYS, Diagnostic.Severity.ERROR);
    for (String key : List.of("name", "sha256")) {
      if (entry.string(key).orElse("").isEmpty()) {
        problems.add(
            Diagnostic.error("this entry has no `" + key + "`")
                .at(entry.span())
                .help("restore the lock from git, or delete the entry and add it again"));
      }
    }
    String sha256 = hex(entry, "sha256", 64).orElse("");
    Origin origin =
        entry
            .string("source")
            .map(
                source ->
                    new Origin(
                        source,
                        entry.string("ref").orElse(null),
                        entry.string("path").orElse(""),
                        hex(entry, "commit", 40).orElse(null)))
            .orElse(null);
    return new Pin(
        kind,
        entry.string("name").orElse(""),
        origin,
        sha256,
        hex(entry, "upstream_sha256", 64).orElse(sha256));
  }

  private static Optional<String> hex(Fields entry, String key, int digits) {
    return entry.read(
        key,
        digits + " hexadecimal digits",
        node ->
            node instanceof Node.Text(String text, _)
                    && text.length() == digits
                    && text.chars().allMatch(HexFormat::isHexDigit)
                ? text.toLowerCase(Locale.ROOT)
                : null);
  }
}
