package dev.lok.skill.store;

import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.FolderNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Reads a lock of hashed skills that is exactly as lok wrote it, without the TOML parser.
///
/// That parser takes a tenth of the time of installing hundreds of skills. This class only guesses
/// at the entries. A guess counts if it is valid, and if writing it gives the same text again.
final class PlainLock {
  private PlainLock() {}

  /// Returns empty for any other text, whether or not that is a valid lock.
  static Optional<List<LockEntry>> parse(String text) {
    var tables = new ArrayList<Map<String, String>>();
    for (String line : text.split("\n", -1)) {
      int equals = line.indexOf(" = ");
      if (line.equals("[[skill]]")) {
        tables.add(new HashMap<>());
      } else if (!tables.isEmpty() && equals > 0 && line.length() > equals + 4) {
        // The value is what stands inside the quotes or the brackets.
        tables
            .getLast()
            .put(line.substring(0, equals), line.substring(equals + 4, line.length() - 1));
      }
    }
    var entries = new ArrayList<LockEntry>();
    var folders = new HashSet<String>();
    for (Map<String, String> table : tables) {
      LockEntry entry = entryOf(table);
      if (entry == null || !folders.add(FolderNames.folder(entry.name()))) {
        return Optional.empty();
      }
      entries.add(entry);
    }
    return LockFile.encode(entries).equals(text) ? Optional.of(entries) : Optional.empty();
  }

  private static @Nullable LockEntry entryOf(Map<String, String> table) {
    String name = table.getOrDefault("name", "");
    String source = table.get("source");
    String commit = table.get("commit");
    String sha256 = table.getOrDefault("sha256", "");
    String upstream = table.getOrDefault("upstream_sha256", sha256);
    if (name.isEmpty()
        || !isLowerHex(sha256, 64)
        || !isLowerHex(upstream, 64)
        || (commit != null && !isLowerHex(commit, 40))) {
      return null;
    }
    return new LockEntry(
        LockEntry.Kind.SKILL,
        name,
        source == null
            ? null
            : new LockedSource(source, table.get("ref"), table.getOrDefault("path", ""), commit),
        sha256,
        upstream,
        choiceOf(table.get("only_agents"), table.get("without_agents")),
        false);
  }

  private static AgentChoice choiceOf(@Nullable String only, @Nullable String without) {
    return only == null && without == null
        ? AgentChoice.DETECTED
        : new AgentChoice(listOf(only), listOf(without));
  }

  private static List<String> listOf(@Nullable String quoted) {
    return quoted == null ? List.of() : List.of(quoted.replace("\"", "").split(", ", -1));
  }

  private static boolean isLowerHex(String text, int digits) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && (c < 'a' || c > 'f')) {
        return false;
      }
    }
    return text.length() == digits;
  }
}
