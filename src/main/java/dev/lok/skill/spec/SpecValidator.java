package dev.lok.skill.spec;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.json.Json;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Checks a `SKILL.md` against the Agent Skills specification. Where the specification is silent,
/// this follows its reference validator.
public final class SpecValidator {
  static final int LONGEST_DESCRIPTION = 1024;

  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}-]+");
  private static final List<String> FIELDS =
      List.of("name", "description", "license", "compatibility", "metadata", "allowed-tools");
  private static final int ADVISED_LINES = 500;

  private final SkillFile skill;
  private final List<Diagnostic> problems = new ArrayList<>();

  private final boolean isStrict;

  private SpecValidator(SkillFile skill, boolean isStrict) {
    this.skill = skill;
    this.isStrict = isStrict;
  }

  /// Returns an error for each violation, and a warning for each recommendation that is not
  /// followed.
  public static List<Diagnostic> check(byte[] bytes, String place, String folder) {
    return check(bytes, place, folder, true);
  }

  /// Like [#check], but allows the extra keys that agents and hubs have added.
  public static List<Diagnostic> essentials(byte[] bytes, String place, String folder) {
    return check(bytes, place, folder, false);
  }

  private static List<Diagnostic> check(
      byte[] bytes, String place, String folder, boolean isStrict) {
    var spec = new SpecValidator(SkillFile.read(bytes, place), isStrict);
    spec.skill
        .troubles()
        .forEach(trouble -> spec.problems.add(trouble.as(Diagnostic.Severity.ERROR)));
    if (!place.endsWith(SkillFile.NAME)) {
      spec.breach("", "the file is not called " + SkillFile.NAME, "rename it, in capitals");
    }
    if (startsLate(spec.skill, bytes)) {
      spec.breach(
          "",
          "a byte-order mark or a blank line comes before the frontmatter",
          "save the file as plain UTF-8, with --- as its first line");
    }
    if (spec.problems.isEmpty() || !spec.skill.fields().fields().isEmpty()) {
      spec.checkFields(folder);
    }
    if (spec.skill.file().text().lines().count() > ADVISED_LINES) {
      spec.problems.add(
          Diagnostic.warning(place + " is longer than the advised " + ADVISED_LINES + " lines")
              .help("move detail into files that it refers to"));
    }
    spec.problems.addAll(Portability.foreignPaths(spec.skill));
    return spec.problems;
  }

  /// Whether anything comes before the frontmatter.
  static boolean startsLate(SkillFile skill, byte[] bytes) {
    return bytes.length > 0 && bytes[0] != '-' && !skill.fields().fields().isEmpty();
  }

  /// Returns what is wrong with a name, if anything.
  public static Optional<String> faultOfName(String written) {
    String name = Normalizer.normalize(written, Normalizer.Form.NFKC);
    if (name.codePointCount(0, name.length()) > 64) {
      return Optional.of("is longer than 64 characters");
    }
    if (!name.equals(name.toLowerCase(Locale.ROOT)) || !NAME.matcher(name).matches()) {
      return Optional.of("may hold only lowercase letters, digits and hyphens");
    }
    return name.startsWith("-") || name.endsWith("-") || name.contains("--")
        ? Optional.of("has a hyphen at one end, or two in a row")
        : Optional.empty();
  }

  private void checkFields(String folder) {
    for (String key : skill.fields().fields().keySet()) {
      if (isStrict && !FIELDS.contains(key)) {
        checkUnknown(key);
      }
    }
    checkText("name", true, Integer.MAX_VALUE);
    checkText("description", true, LONGEST_DESCRIPTION);
    if (isStrict) {
      checkText("compatibility", false, 500);
      checkText("license", false, Integer.MAX_VALUE);
      checkText("allowed-tools", false, Integer.MAX_VALUE);
    }
    String name = skill.name();
    if (!name.isEmpty()) {
      faultOfName(name)
          .ifPresent(
              fault ->
                  breach("name", "the name " + fault, "write it like " + FolderNames.slug(name)));
      if (!Normalizer.normalize(name, Normalizer.Form.NFKC)
          .equals(Normalizer.normalize(folder, Normalizer.Form.NFKC))) {
        breach(
            "name", "the name is not that of its folder, `" + folder + "`", "rename one of them");
      }
    }
    if (isStrict) {
      checkMetadata(skill.fields().get("metadata"));
    }
  }

  private void checkUnknown(String key) {
    List<String> readers = Dialects.readersOf(key);
    if (!readers.isEmpty()) {
      tolerate(key, "the spec has no field `" + key + "`", readers);
      return;
    }
    breach(
        key,
        "the spec has no field `" + key + "`",
        TypoSuggester.suggestion(
                key, Stream.concat(FIELDS.stream(), Dialects.keys().stream()).toList())
            .orElse("unless an agent of yours reads it there, move it under `metadata`"));
  }

  private void checkMetadata(Json metadata) {
    if (!metadata.isNull() && !(metadata instanceof Json.Obj)) {
      breach("metadata", "`metadata` is not a map of text to text", "write it as keys and values");
    }
    metadata
        .fields()
        .forEach(
            (key, value) -> {
              List<String> readers = Dialects.readersOfMetadata(key);
              // Skip single words such as `model`, which may just be the author's own notes.
              if (key.matches(".*[-_].*")
                  && !Dialects.readersOf(key).isEmpty()
                  && skill.fields().get(key).isNull()) {
                problems.add(
                    Diagnostic.warning("`" + key + "` does nothing under `metadata`")
                        .at(skill.spanOf("metadata"))
                        .help("move it to the top level of the frontmatter"));
              } else if (!(value instanceof Json.Str) && !readers.isEmpty()) {
                tolerate("metadata", "the spec wants text at `metadata." + key + "`", readers);
              } else if (!(value instanceof Json.Str)) {
                breach(
                    "metadata",
                    "`metadata` is not a map of text to text, at `" + key + "`",
                    "unless an agent of yours reads it as it is, flatten it");
              }
            });
  }

  /// Only warns about a violation that an agent relies on, because fixing it would disable a
  /// feature.
  private void tolerate(String key, String breach, List<String> readers) {
    problems.add(
        Diagnostic.warning(breach + ", but it is read by " + String.join(" and ", readers))
            .at(skill.spanOf(key))
            .help("keep it as it is; only a tool that insists on the spec refuses it"));
  }

  private void checkText(String key, boolean required, int most) {
    Json value = skill.fields().get(key);
    String text = value.string().strip();
    if (value.isNull()) {
      if (required) {
        breach(key, "`" + key + "` is missing", "add it to the frontmatter");
      }
    } else if (text.isEmpty()) {
      breach(
          key,
          "`" + key + "` is " + (value instanceof Json.Str ? "empty" : "not text"),
          "write it as one piece of text");
    } else if (text.codePointCount(0, text.length()) > most) {
      breach(key, "`" + key + "` is longer than " + most + " characters", "shorten it");
    }
  }

  private void breach(String key, String message, String help) {
    problems.add(Diagnostic.error(message).at(skill.spanOf(key)).help(help));
  }
}
