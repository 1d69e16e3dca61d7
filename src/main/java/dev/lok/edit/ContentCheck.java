package dev.lok.edit;

import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.Hunk;
import dev.lok.markdown.Fences;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Refuses new text that is a description of the content, such as a patch, and not the content.
///
/// Each check passes if the file has that shape already.
record ContentCheck(String name, String file, String old, String text) {
  private static final Pattern PATCH_START =
      Pattern.compile(
          "\\s*+(@@( .*)?\\n[-+ ]|diff --git |--- .*\\n\\+\\+\\+ |\\*\\*\\* (Begin Patch|Update File:)"
              + "|(\\S+\\n)?<{5,9} ?SEARCH\\b)");
  private static final Pattern PATCH_LINE =
      Pattern.compile(
          "(?m)^(@@ -\\d+(,\\d+)? \\+\\d+(,\\d+)? @@|\\*\\*\\* Begin Patch$|[<>]{5,9} ?(SEARCH|REPLACE))");
  private static final Pattern PATCH_FILE = Pattern.compile("(?i).*\\.(patch|diff|rej)");
  private static final Pattern MARKDOWN_FILE = Pattern.compile("(?i).*\\.(mdx?|markdown)");

  private static final Pattern NUMBERED =
      Pattern.compile("(?s) *+(\\d{1,7})(?: *[|│:] ?|→|\\t| {1,2}|$)(.*)");

  /// Numbering that no data file has: `12| `, `12→`, and the padded form of `cat -n`.
  private static final Pattern SURELY_NUMBERED =
      Pattern.compile("(?s) *+\\d+(?:\\|(?: .*)?| *[│→].*)| {2,}+\\d+\\t.*");

  /// A diff marks each of its lines as content, so its text is taken as it is.
  ///
  /// @param file the whole file
  /// @param old the part of it that `text` replaces
  static void requireContent(String name, String file, String old, String text, Edit.Form form) {
    if (form != Edit.Form.DIFF) {
      new ContentCheck(name, file, old, text)
          .disguise(form)
          .ifPresent(
              what -> {
                throw Edit.refused(
                    "the new text of "
                        + name
                        + " "
                        + what
                        + "; give the text as the file should hold it, or give a unified diff if"
                        + " the file really should hold this");
              });
    }
  }

  private Optional<String> disguise(Edit.Form form) {
    if (isPatch(form)) {
      return Optional.of("is a patch");
    }
    if (isNumbered()) {
      return Optional.of("has a number before each line");
    }
    if (isFenced()) {
      return Optional.of("is wrapped in a code fence");
    }
    return isEscapedTwice() ? Optional.of("has \\n in place of line breaks") : Optional.empty();
  }

  private boolean isPatch(Edit.Form form) {
    if (PATCH_FILE.matcher(name).matches() || PATCH_LINE.matcher(file).find()) {
      return false;
    }
    return PATCH_START.matcher(text).lookingAt()
        || (form == Edit.Form.FENCE && hasPatchLineOutsideExamples())
        || isHunkWithoutHeader();
  }

  private boolean hasPatchLineOutsideExamples() {
    List<Fences.Block> examples = Fences.blocks(text);
    return PATCH_LINE
        .matcher(text)
        .results()
        .anyMatch(line -> examples.stream().noneMatch(block -> block.contains(line.start())));
  }

  private boolean isHunkWithoutHeader() {
    List<String> lines = text.lines().toList();
    if (!lines.stream().allMatch(Hunk::isLine) || lines.stream().noneMatch(Hunk::isChange)) {
      return false;
    }
    List<String> quoted =
        new Hunk(lines).before().stream().filter(line -> !line.isBlank()).toList();
    return lines.size() > 1 && !quoted.isEmpty() && linesOf(file).containsAll(quoted);
  }

  private boolean isNumbered() {
    List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
    List<Matcher> numbered =
        lines.stream().map(NUMBERED::matcher).filter(Matcher::matches).toList();
    if (numbered.isEmpty()
        || 3 * numbered.size() < 2 * lines.size()
        || !isAscending(numbered)
        || file.lines().anyMatch(SURELY_NUMBERED.asMatchPredicate())) {
      return false;
    }
    if (numbered.stream().allMatch(line -> SURELY_NUMBERED.matcher(line.group()).matches())) {
      return true;
    }
    Set<String> known = linesOf(old);
    return numbered.size() > 1
        && numbered.stream().noneMatch(line -> known.contains(line.group()))
        && numbered.stream().anyMatch(line -> known.contains(line.group(2)));
  }

  private static boolean isAscending(List<Matcher> numbered) {
    List<Integer> numbers = numbered.stream().map(line -> Integer.valueOf(line.group(1))).toList();
    return numbers.equals(numbers.stream().sorted().toList());
  }

  private boolean isFenced() {
    List<String> lines = text.strip().lines().toList();
    return lines.size() > 2
        && Fences.isMarker(lines.getFirst())
        && Fences.closingLine(lines, 0) == lines.size() - 1
        && old.equals(file)
        && !Fences.isMarker(file.strip().lines().findFirst().orElse(""))
        && (!MARKDOWN_FILE.matcher(name).matches()
            || lines.getFirst().matches("\\W+(md|markdown)"));
  }

  private boolean isEscapedTwice() {
    if (text.strip().contains("\n") || !text.contains("\\n")) {
      return false;
    }
    Set<String> known = linesOf(old);
    return old.isEmpty()
        ? text.strip().matches("(?s).+\\\\n.+\\\\n")
        : known.size() > 1 && Stream.of(text.split("\\\\n")).anyMatch(known::contains);
  }

  private static Set<String> linesOf(String text) {
    return new HashSet<>(text.lines().filter(line -> !line.isBlank()).toList());
  }
}
