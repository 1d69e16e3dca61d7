package dev.lok.skill.spec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import java.util.Collection;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Changes keys in the frontmatter of a `SKILL.md`, and preserves every other byte.
public final class FrontmatterEditor {
  /// Matches a file read as Latin-1. The groups are the opening line, its newline, the keys, and
  /// the rest.
  private static final Pattern WHOLE =
      Pattern.compile(
          "(?smd)(\\A(?:\u00EF\u00BB\u00BF)?\\s*---[ \\t]*(\\r?\\n))(.*?)(^(?:---|\\.\\.\\.)[ \\t]*\\r?$.*)");

  private static final Pattern NEXT_KEY = Pattern.compile("(?md)^(?=[\\w-]+[ \\t]*:)");

  /// Matches the text after a key. It closes a group that the caller opens, just before the value.
  private static final String VALUE = "[ \\t]*:[ \\t]*[\"']?)[^\\s\"']*";

  private FrontmatterEditor() {}

  /// Copies from `other` each of the `wanted` keys that `file` lacks.
  public static byte[] withKeysOf(byte[] file, byte[] other, Collection<String> wanted) {
    Matcher own = WHOLE.matcher(new String(file, ISO_8859_1));
    Matcher theirs = WHOLE.matcher(new String(other, ISO_8859_1));
    if (!own.matches() || !theirs.matches()) {
      return file;
    }
    Set<String> keys = SkillFile.read(file, "").fields().fields().keySet();
    String more =
        NEXT_KEY
            .splitAsStream(theirs.group(3))
            .filter(
                block -> {
                  String key = block.split("[ \\t:]", 2)[0];
                  return NEXT_KEY.matcher(block).lookingAt()
                      && wanted.contains(key)
                      && !keys.contains(key);
                })
            .collect(joining())
            .replaceAll("\\r?\\n", own.group(2));
    return (own.group(1) + own.group(3) + more + own.group(4)).getBytes(ISO_8859_1);
  }

  /// Sets the version. A file without one gets it under `metadata`, as the specification requires.
  public static byte[] withVersion(byte[] file, String version) {
    Matcher own = WHOLE.matcher(new String(file, ISO_8859_1));
    if (!own.matches()) {
      return file;
    }
    Json fields = SkillFile.read(file, "").fields();
    String keys = own.group(3);
    String newline = own.group(2);
    String changed = placeVersion(keys, fields, version, newline);
    // If `metadata` has a form that no pattern recognises, put the version at the top level.
    String result = changed.equals(keys) ? keys + "version: " + version + newline : changed;
    return (own.group(1) + result + own.group(4)).getBytes(ISO_8859_1);
  }

  private static String placeVersion(String keys, Json fields, String version, String newline) {
    Json metadata = fields.get("metadata");
    if (!fields.get("version").isNull()) {
      return keys.replaceFirst("(?md)^(version" + VALUE, "$1" + version);
    }
    if (!metadata.get("version").isNull()) {
      // The version may be in a flow map, where a comma or brace ends it.
      return keys.replaceFirst(
          "(?smd)(^metadata.*?\\bversion\"?" + VALUE.replace("\\s", "\\s,}"), "$1" + version);
    }
    if (metadata.isNull()) {
      return keys + "metadata:" + newline + "  version: " + version + newline;
    }
    return keys.replaceFirst(
        "(?md)^(metadata:[ \\t]*(\\r?\\n)( +))(?=\\w)", "$1version: " + version + "$2$3");
  }
}
