package dev.lok.skill.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.files.TextFiles;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.FolderNames;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads and writes `lok.lock`. The same entries always produce the same bytes.
public final class LockFile {
  private static final int FIRST_VERSION = 1;
  private static final int NEWEST_VERSION = 2;
  private static final List<String> KEYS =
      List.of(
          "name",
          "source",
          "ref",
          "path",
          "commit",
          "sha256",
          "upstream_sha256",
          "live",
          "only_agents",
          "without_agents");

  /// The entries of the latest locks, by their text. `lok ui` reads a project's lock and the user's
  /// for each request, and parsing thousands of entries each time makes the heap grow.
  private static final LinkedHashMap<String, List<LockEntry>> PARSED = new LinkedHashMap<>();

  private static final int MOST_PARSED = 2;

  private LockFile() {}

  /// Reads the lock. It rejects content that it does not understand, because writing the lock back
  /// would lose that content.
  public static List<LockEntry> read(Path file, String name) {
    if (!Files.exists(file)) {
      return List.of();
    }
    SourceFile source = text(file, name);
    synchronized (PARSED) {
      List<LockEntry> known = PARSED.get(source.text());
      List<LockEntry> entries = known == null ? List.copyOf(parse(source)) : known;
      PARSED.putLast(source.text(), entries);
      if (PARSED.size() > MOST_PARSED) {
        PARSED.pollFirstEntry();
      }
      return new ArrayList<>(entries);
    }
  }

  public static SourceFile text(Path file, String name) {
    return TextFiles.source(
        file,
        name,
        _ -> {
          throw Diagnostic.error(name + " is not UTF-8")
              .help("restore it from git, or save it as UTF-8")
              .usageError();
        });
  }

  public static List<LockEntry> parse(SourceFile text) {
    return PlainLock.parse(text.text()).orElseGet(() -> parseToml(text));
  }

  static List<LockEntry> parseToml(SourceFile text) {
    String name = text.name();
    var problems = new Diagnostics();
    Optional<Span> marker = new LockConflict(text).start();
    if (marker.isPresent()) {
      throw Diagnostic.error(name + " holds an unfinished merge")
          .at(marker.get())
          .help("run `lok skill install`, which merges the entries of both sides")
          .usageError();
    }
    var top = new TableReader(TomlText.parse(text), problems);
    int version = top.count("version", 1).orElse(0);
    if (version < FIRST_VERSION || version > NEWEST_VERSION) {
      throw Diagnostic.error(
              name + (version > NEWEST_VERSION ? " was written by a newer lok" : " has no version"))
          .at(top.spanOf("version"))
          .help(
              version > NEWEST_VERSION
                  ? "upgrade lok"
                  : "restore it from git, or start it with `version = " + FIRST_VERSION + "`")
          .usageError();
    }
    top.expect(List.of("version", "skill", "workflow", "subagent"), Diagnostic.Severity.ERROR);
    var lockEntries = new ArrayList<LockEntry>();
    for (LockEntry.Kind kind : LockEntry.Kind.values()) {
      var folders = new HashSet<String>();
      for (TableReader entry : top.tables(MessageText.keyword(kind))) {
        LockEntry lockEntry = pin(kind, entry, problems);
        if (!folders.add(FolderNames.folder(lockEntry.name()))) {
          problems.add(
              Diagnostic.error("`" + lockEntry.name() + "` is locked twice")
                  .at(entry.spanOf("name"))
                  .help("keep one of the entries"));
        }
        lockEntries.add(lockEntry);
      }
    }
    problems.refuseIfErrors();
    return lockEntries;
  }

  public static String encode(Collection<LockEntry> lockEntries) {
    StringBuilder text =
        heading(lockEntries.stream().mapToInt(LockFile::versionFor).max().orElse(FIRST_VERSION));
    for (LockEntry lockEntry :
        lockEntries.stream()
            .sorted(comparing(LockEntry::kind).thenComparing(LockEntry::name))
            .toList()) {
      append(text, lockEntry);
    }
    return text.toString();
  }

  private static StringBuilder heading(int version) {
    return new StringBuilder(
        "# Written by lok. Commit it, and `lok skill install` gives everyone the same bytes.\nversion = "
            + version
            + "\n");
  }

  private static StringBuilder append(StringBuilder text, LockEntry lockEntry) {
    text.append("\n[[")
        .append(MessageText.keyword(lockEntry.kind()))
        .append("]]\n")
        .append(line("name", lockEntry.name()));
    LockedSource origin = lockEntry.origin();
    if (origin != null) {
      text.append(line("source", origin.source()))
          .append(line("ref", origin.ref()))
          .append(line("path", origin.path()))
          .append(line("commit", origin.commit()));
    }
    return text.append(line("sha256", lockEntry.sha256()))
        .append(line("upstream_sha256", lockEntry.hasAcceptedEdits() ? lockEntry.upstream() : null))
        .append(lockEntry.live() ? "live = true\n" : "")
        .append(line("only_agents", lockEntry.agents().only()))
        .append(line("without_agents", lockEntry.agents().without()));
  }

  /// Returns the oldest version of the format that can hold an entry. A lock gets the highest that
  /// its entries need, so that an older lok goes on reading it for as long as it can.
  private static int versionFor(LockEntry lockEntry) {
    boolean isFirstKind =
        lockEntry.kind() == LockEntry.Kind.SKILL || lockEntry.kind() == LockEntry.Kind.WORKFLOW;
    return isFirstKind && !lockEntry.live() && !lockEntry.agents().isMade()
        ? FIRST_VERSION
        : NEWEST_VERSION;
  }

  private static String line(String key, List<String> values) {
    return values.isEmpty()
        ? ""
        : values.stream().map(TomlText::quoteLegibly).collect(joining(", ", key + " = [", "]\n"));
  }

  private static String line(String key, @Nullable String value) {
    return value == null || value.isEmpty()
        ? ""
        : key + " = " + TomlText.quoteLegibly(value) + "\n";
  }

  /// Encodes a lock with only this entry, escaping non-ASCII characters. [InstallRecord] stores
  /// entries in this form. The choice of agents is left out, because it says nothing about the
  /// files.
  static String inAscii(LockEntry lockEntry) {
    LockEntry plain = lockEntry.choosing(AgentChoice.DETECTED);
    String text = append(heading(versionFor(plain)), plain).toString();
    if (text.getBytes(UTF_8).length == text.length()) {
      return text;
    }
    return text.codePoints()
        .mapToObj(
            c ->
                c < 128
                    ? Character.toString(c)
                    : TomlText.quote(Character.toString(c)).replace("\"", ""))
        .collect(joining());
  }

  private static LockEntry pin(LockEntry.Kind kind, TableReader entry, Diagnostics problems) {
    entry.expect(KEYS, Diagnostic.Severity.ERROR);
    boolean live = entry.flag("live").orElse(false);
    if (live
        && (kind != LockEntry.Kind.SKILL
            || Stream.of("ref", "commit", "sha256", "upstream_sha256")
                .anyMatch(key -> entry.string(key).isPresent()))) {
      problems.add(
          Diagnostic.error("only a skill can be live, and it then has no ref, commit or hash")
              .at(entry.spanOf("live"))
              .help("restore the lock from git, or delete the entry and add it again"));
    }
    for (String key : List.of("name", live ? "source" : "sha256")) {
      if (entry.string(key).orElse("").isEmpty()) {
        problems.add(
            Diagnostic.error("this entry has no `" + key + "`")
                .at(entry.span())
                .help("restore the lock from git, or delete the entry and add it again"));
      }
    }
    if (live
        && Stream.of("source", "path")
            .anyMatch(key -> entry.string(key).orElse("").contains("\0"))) {
      problems.add(
          Diagnostic.error("the folder of this live skill is not a path")
              .at(entry.spanOf("source"))
              .help("restore the lock from git, or delete the entry and add it again"));
    }
    String sha256 = hex(entry, "sha256", 64).orElse("");
    LockedSource origin =
        entry
            .string("source")
            .map(
                source ->
                    new LockedSource(
                        source,
                        entry.string("ref").orElse(null),
                        entry.string("path").orElse(""),
                        hex(entry, "commit", 40).orElse(null)))
            .orElse(null);
    return new LockEntry(
        kind,
        entry.string("name").orElse(""),
        origin,
        sha256,
        hex(entry, "upstream_sha256", 64).orElse(sha256),
        new AgentChoice(
            entry.strings("only_agents").orElse(List.of()),
            entry.strings("without_agents").orElse(List.of())),
        live);
  }

  private static Optional<String> hex(TableReader entry, String key, int digits) {
    return entry.read(
        key,
        digits + " hexadecimal digits",
        node ->
            node instanceof Node.Text(String text, _, _)
                    && text.length() == digits
                    && text.chars().allMatch(HexFormat::isHexDigit)
                ? text.toLowerCase(Locale.ROOT)
                : null);
  }
}
