package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import dev.lok.git.QuotedPaths;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// What the lines above a file's first hunk say: its names, and git's extended headers.
///
/// @param from the old path; empty if the diff creates the file
/// @param to the new path; empty if the diff deletes the file
/// @param fields the extended headers by name, such as `new mode`
record DiffHeader(String from, String to, Map<String, String> fields) {
  private static final String GIT = "diff --git ";
  private static final Pattern FIELD =
      Pattern.compile(
          "(old mode|new mode|deleted file mode|new file mode|copy from|copy to|rename from"
              + "|rename to|similarity index|dissimilarity index|index) (.+)");

  /// git's own prefixes, those of `diff.mnemonicPrefix`, and those of `--no-index`.
  private static final Pattern PREFIXED = Pattern.compile("(?s)[abciow12]/.+");

  /// `diff -N` dates a file that is not there to the start of 1970.
  private static final Pattern NO_FILE =
      Pattern.compile("(?s)([ab]?/)?/?dev/null(\\s.*)?|.*\\t19(70-01-01|69-12-31).*");

  private static final Pattern BACKUP_SUFFIX = Pattern.compile("(\\.(orig|old|bak)|~)$");

  private record Names(String from, String to) {
    Names withoutPrefixes() {
      boolean arePrefixed =
          PREFIXED.matcher(from).matches()
              && PREFIXED.matcher(to).matches()
              && from.charAt(0) != to.charAt(0);
      return arePrefixed ? new Names(from.substring(2), to.substring(2)) : this;
    }
  }

  static boolean startsAt(List<String> lines, int at) {
    return lines.get(at).startsWith(GIT) || hasNamesAt(lines, at);
  }

  static boolean hasNamesAt(List<String> lines, int at) {
    return at + 1 < lines.size()
        && lines.get(at).startsWith("--- ")
        && lines.get(at + 1).startsWith("+++ ");
  }

  static DiffHeader read(LineCursor cursor) {
    String first = cursor.peek();
    Optional<Names> inGitLine =
        first.startsWith(GIT)
            ? onePathTwice(cursor.next().substring(GIT.length()))
            : Optional.empty();
    var fields = new HashMap<String, String>();
    for (Matcher field = FIELD.matcher(cursor.peek());
        field.matches();
        field.reset(cursor.peek())) {
      fields.put(field.group(1), QuotedPaths.unquote(field.group(2).strip()));
      cursor.next();
    }
    Optional<Names> moved = moved(fields, "rename").or(() -> moved(fields, "copy"));
    Optional<Names> declared = moved.or(() -> inGitLine);
    Names names;
    if (hasNamesAt(cursor.all(), cursor.index())) {
      names = reconciled(new Names(name(cursor.next()), name(cursor.next())), declared);
    } else {
      names =
          declared.orElseThrow(
              () ->
                  Edit.refused(
                      "this diff names two files, so it needs `rename from` and `rename to` lines: "
                          + MessageText.glimpse(first, 100)));
    }
    if (moved.isEmpty() && !names.from.isEmpty() && !names.to.isEmpty()) {
      names = requireOneFile(names);
    }
    return new DiffHeader(
        fields.containsKey("new file mode") ? "" : names.from,
        fields.containsKey("deleted file mode") ? "" : names.to,
        fields);
  }

  /// The path to name in a message.
  String path() {
    return to.isEmpty() ? from : to;
  }

  private static Optional<Names> moved(Map<String, String> fields, String verb) {
    String from = fields.get(verb + " from");
    String to = fields.get(verb + " to");
    if ((from == null) != (to == null)) {
      throw Edit.refused("a diff needs both `" + verb + " from` and `" + verb + " to`");
    }
    return from == null || to == null ? Optional.empty() : Optional.of(new Names(from, to));
  }

  /// A path may hold spaces, so the two halves of a `diff --git` line are found by being equal.
  private static Optional<Names> onePathTwice(String both) {
    String text = both.strip();
    int middle = text.length() / 2;
    if (text.length() < 3 || text.charAt(middle) != ' ') {
      return Optional.empty();
    }
    Names names =
        new Names(
                QuotedPaths.unquote(text.substring(0, middle)),
                QuotedPaths.unquote(text.substring(middle + 1)))
            .withoutPrefixes();
    return names.from.equals(names.to) ? Optional.of(names) : Optional.empty();
  }

  /// Takes the prefixes off the `---` and `+++` names, which must agree with the lines above them.
  private static Names reconciled(Names written, Optional<Names> declared) {
    if (written.from.isEmpty() && written.to.isEmpty()) {
      throw Edit.refused("a diff has /dev/null on both its --- and its +++ line");
    }
    if (declared.isPresent()) {
      return new Names(
          agreeing(written.from, declared.get().from), agreeing(written.to, declared.get().to));
    }
    Names bare = written.withoutPrefixes();
    return !bare.equals(written) || written.from.equals(written.to)
        ? bare
        : new Names(withoutPrefix(written.from, "a/"), withoutPrefix(written.to, "b/"));
  }

  private static String agreeing(String written, String declared) {
    boolean agrees =
        written.equals(declared)
            || (PREFIXED.matcher(written).matches() && written.substring(2).equals(declared));
    if (!written.isEmpty() && !agrees) {
      throw Edit.refused(
          "the header of one diff names both " + declared + " and " + written + "; name one file");
    }
    return written.isEmpty() ? "" : declared;
  }

  private static String withoutPrefix(String name, String prefix) {
    if (name.matches("(?s)[ab]/.*") && !name.startsWith(prefix)) {
      throw Edit.refused(
          "a diff has " + name + " on the wrong line; write `--- a/PATH` and `+++ b/PATH`");
    }
    return name.startsWith(prefix) ? name.substring(prefix.length()) : name;
  }

  private static Names requireOneFile(Names names) {
    if (!names.from.equals(names.to)
        && !BACKUP_SUFFIX.matcher(names.from).replaceFirst("").equals(names.to)) {
      throw Edit.refused(
          "a diff goes from "
              + names.from
              + " to "
              + names.to
              + "; give both lines the same path, or start a rename with git's `diff --git`,"
              + " `rename from` and `rename to` lines");
    }
    return new Names(names.to, names.to);
  }

  private static String name(String line) {
    String written = line.substring("--- ".length()).stripLeading();
    return NO_FILE.matcher(written).matches()
        ? ""
        : QuotedPaths.unquote(written.split("\t", -1)[0].strip());
  }
}
