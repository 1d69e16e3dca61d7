package dev.lok.skill.spec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Changes keys in the frontmatter of a `SKILL.md`, and no other byte.
public final class Frontmatter {
  private static final Pattern WHOLE =
      Pattern.compile(
          "(?smd)(\\A(?:\u00EF\u00BB\u00BF)?\\s*---[ \\t]*(\\r?\\n))(.*?)(^(?:---|\\.\\.\\.)[ \\t]*\\r?$.*)");
  private static final Pattern NEXT_KEY = Pattern.compile("(?md)^(?=[\\w-]+[ \\t]*:)");
  private static final String VALUE = "[ \\t]*:[ \\t]*[\"']?)[^\\s\"']*";

  private Frontmatter() {}

  /// The file with those keys of another added that it lacks.
  public static byte[] withKeysOf(byte[] file, byte[] other) {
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
                block ->
                    NEXT_KEY.matcher(block).lookingAt()
                        && !keys.contains(block.split("[ \\t:]", 2)[0]))
            .collect(joining())
            .replaceAll("\\r?\\n", own.group(2));
    return (own.group(1) + own.group(3) + more + own.group(4)).getBytes(ISO_8859_1);
  }

  /// A file with no version gets one under `metadata`, where the spec wants it.
  public static byte[] withVersion(byte[] file, String version) {
    Matcher own = WHOLE.matcher(new String(file, ISO_8859_1));
    if (!own.matches()) {
      return file;
    }
    Json fields = SkillFile.read(file, "").fields();
    String keys = own.group(3);
    String changed =
        !fields.get("version").isNull()
            ? keys.replaceFirst("(?md)^(version" + VALUE, "$1" + version)
            : !fields.get("metadata").get("version").isNull()
                ? keys.replaceFirst(
                    "(?smd)(^metadata.*?\\bversion\"?" + VALUE.replace("\\s", "\\s,}"),
                    "$1" + version)
                : fields.get("metadata").isNull()
                    ? keys + "metadata:" + own.group(2) + "  version: " + version + own.group(2)
                    : keys.replaceFirst(
                        "(?md)^(metadata:[ \\t]*(\\r?\\n)( +))(?=\\w)",
                        "$1version: " + version + "$2$3");
    return (own.group(1)
            + (changed.equals(keys) ? keys + "version: " + version + own.group(2) : changed)
            + own.group(4))
        .getBytes(ISO_8859_1);
  }
}
