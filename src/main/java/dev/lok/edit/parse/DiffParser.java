package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import dev.lok.markdown.Fences;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads one file's unified diff. Line numbers are often wrong, so each hunk is found by its text.
final class DiffParser {
  private static final Pattern RANGES =
      Pattern.compile("@@ -\\d+(?:,(\\d{1,9}))? \\+\\d+(?:,(\\d{1,9}))? @@");

  /// What may follow a hunk: another hunk or file, or a line that a diff program puts between them.
  private static final Pattern AFTER_HUNK =
      Pattern.compile("(?s)(@@|diff |--- |Index: |Only in |\\*\\*\\* ).*|\\.\\.\\.|…|EOF");

  /// A list item, the line that continues one, or a rule.
  private static final Pattern LIST_LINE = Pattern.compile("(?s) *[-+] \\S.*|  +\\S.*|-{3,}|");

  /// A removed or added line that is no list item or rule.
  private static final Pattern SURE_CHANGE = Pattern.compile("(?s)(?!-{3,}$)[-+](?! \\S).*");

  /// How many lines a hunk's `@@` line promises on each side.
  private record Counts(int before, int after) {
    static Optional<Counts> in(String line) {
      Matcher ranges = RANGES.matcher(line);
      return ranges.lookingAt()
          ? Optional.of(new Counts(count(ranges.group(1)), count(ranges.group(2))))
          : Optional.empty();
    }

    private static int count(@Nullable String digits) {
      return digits == null ? 1 : Integer.parseInt(digits);
    }

    Counts less(String line) {
      boolean isNote = line.startsWith("\\");
      return new Counts(
          before - (isNote || line.startsWith("+") ? 0 : 1),
          after - (isNote || line.startsWith("-") ? 0 : 1));
    }

    boolean areMet() {
      return before == 0 && after == 0;
    }
  }

  private final LineCursor cursor;
  private final boolean isFenced;
  private final DiffHeader header;

  private DiffParser(LineCursor cursor, boolean isFenced) {
    this.cursor = cursor;
    this.isFenced = isFenced;
    this.header = DiffHeader.read(cursor);
  }

  static List<Edit> read(LineCursor cursor, boolean isFenced) {
    return new DiffParser(cursor, isFenced).edits();
  }

  private List<Edit> edits() {
    if (cursor.peek().startsWith("Binary files ") || cursor.peek().startsWith("GIT binary patch")) {
      throw Edit.refused(
          "the diff of "
              + header.path()
              + " is binary; leave it out, or delete the file with an edit in JSON");
    }
    var hunks = new ArrayList<Hunk>();
    while (cursor.peek().isEmpty() && cursor.peek(1).startsWith("@@")) {
      cursor.next();
    }
    while (cursor.peek().startsWith("@@")) {
      hunks.add(hunk());
    }
    if (header.to().isEmpty()) {
      return List.of(deletion(hunks));
    }
    var edits = new ArrayList<Edit>();
    if (header.fields().containsKey("rename to")) {
      edits.add(new Edit.Rename(header.from(), header.to()));
    } else if (header.fields().containsKey("copy to")) {
      edits.add(new Edit.Copy(header.from(), header.to()));
    } else if (hunks.isEmpty() && isEmptyNewFile()) {
      edits.add(new Edit.Create(header.to(), "", Edit.Form.DIFF));
    }
    if (header.from().isEmpty() && hunks.stream().anyMatch(hunk -> !hunk.before().isEmpty())) {
      throw Edit.refused(
          "the diff creates " + header.to() + ", so each of its lines must start with +");
    }
    hunks.forEach(hunk -> edits.addAll(hunk.edits(header.to(), Edit.Position.ANYWHERE)));
    Optional<Edit> mode = mode();
    if (hunks.isEmpty() && (promisesHunks() || (edits.isEmpty() && mode.isEmpty()))) {
      throw Edit.refused("the diff of " + header.to() + " has no hunk; start one with an @@ line");
    }
    mode.ifPresent(edits::add);
    return edits;
  }

  private boolean isEmptyNewFile() {
    return header.fields().containsKey("new file mode") && !promisesHunks();
  }

  /// git writes `---` and `+++`, a similarity below 100%, or two blob ids only if text changes.
  private boolean promisesHunks() {
    String index = header.fields().getOrDefault("index", "");
    return cursor.all().get(cursor.index() - 1).startsWith("+++ ")
        || Hunk.isChange(cursor.peek())
        || !header.fields().getOrDefault("similarity index", "100%").equals("100%")
        || (!index.isEmpty() && !index.matches("0+\\.\\.(e69de29|473a0f4).*"));
  }

  private Optional<Edit> mode() {
    String created = header.fields().getOrDefault("new file mode", "");
    String mode = header.fields().getOrDefault("new mode", created);
    String unchanged = header.fields().getOrDefault("index", "").replaceFirst("^\\S*\\s*", "");
    for (String each : List.of(mode, unchanged)) {
      if (!each.matches("(100[0-7]{3})?")) {
        throw Edit.refused(
            "the diff gives "
                + header.to()
                + " the mode "
                + each
                + ", but an edit can only write an ordinary file: 100644 or 100755");
      }
    }
    if (header.fields().containsKey("old mode") && mode.isEmpty()) {
      throw Edit.refused("the diff of " + header.to() + " has an `old mode` but no `new mode`");
    }
    boolean isExecutable = mode.matches("100[1357].*");
    return mode.isEmpty() || (!created.isEmpty() && !isExecutable)
        ? Optional.empty()
        : Optional.of(new Edit.SetExecutable(header.to(), isExecutable));
  }

  private Edit deletion(List<Hunk> hunks) {
    if (hunks.stream().anyMatch(hunk -> !hunk.after().isEmpty())) {
      throw Edit.refused(
          "the diff deletes " + header.from() + ", so each of its lines must start with -");
    }
    return new Edit.Delete(
        header.from(),
        LineCursor.text(hunks.stream().flatMap(hunk -> hunk.before().stream()).toList()));
  }

  private Hunk hunk() {
    Optional<Counts> missing = Counts.in(cursor.next());
    var lines = new ArrayList<String>();
    while (continuesHunk(0)) {
      if (missing.filter(Counts::areMet).isPresent() && skipsTrailer()) {
        return new Hunk(lines);
      }
      String line = cursor.next();
      lines.add(line);
      missing = missing.map(counts -> counts.less(line));
    }
    var hunk = new Hunk(lines);
    if (hunk.lines().isEmpty()) {
      throw Edit.refused("a hunk in the diff of " + header.path() + " has no lines");
    }
    requireCleanEnd(hunk, lines.getLast().isEmpty(), missing);
    return hunk;
  }

  /// A removed `-- x` and an added `++ y` look like a header, so a real one must have its hunk.
  private boolean continuesHunk(int ahead) {
    int line = cursor.index() + ahead;
    return line < cursor.all().size()
        && Hunk.isLine(cursor.peek(ahead))
        && !(DiffHeader.hasNamesAt(cursor.all(), line) && cursor.peek(ahead + 2).startsWith("@@"));
  }

  /// Whether a hunk that has all its lines is followed by a mail signature or by a list in prose.
  private boolean skipsTrailer() {
    if (cursor.peek().equals("-- ") && cursor.peek(1).matches("\\d+\\.\\d+.*")) {
      cursor.moveTo(cursor.index() + 2);
      return true;
    }
    if (isFenced || !cursor.peek().isEmpty()) {
      return false;
    }
    int ahead = 0;
    while (continuesHunk(ahead) && LIST_LINE.matcher(cursor.peek(ahead)).matches()) {
      ahead++;
    }
    String first = cursor.peek(1).isEmpty() ? cursor.peek(2) : cursor.peek(1);
    return !continuesHunk(ahead) && Hunk.isChange(first) && !changesFollow(ahead);
  }

  /// Refuses a hunk that stops at a line which has lost its sign, or with the answer itself.
  private void requireCleanEnd(Hunk hunk, boolean endsBlank, Optional<Counts> missing) {
    String stop = cursor.peek();
    boolean lacksAdditions =
        missing.filter(counts -> counts.after > Math.max(0, counts.before)).isPresent()
            && Hunk.isChange(hunk.lines().getLast());
    if (cursor.isAtEnd()) {
      if (lacksAdditions) {
        throw Edit.refused(
            "the diff of " + header.path() + " is cut off: its last @@ line promises more lines");
      }
      return;
    }
    if (AFTER_HUNK.matcher(stop).matches() ? !changesFollowEllipsis(stop) : Fences.isMarker(stop)) {
      return;
    }
    boolean isShort = missing.filter(counts -> counts.after > 0 || counts.before > 0).isPresent();
    boolean leadsToNextFile =
        cursor.index() + 1 < cursor.all().size()
            && DiffHeader.startsAt(cursor.all(), cursor.index() + 1);
    boolean isProse = endsBlank ? !isFenced || leadsToNextFile : !isFenced && !isShort;
    if (!isProse || changesFollow(1)) {
      throw Edit.refused(
          "a line in the diff of "
              + header.path()
              + " starts with none of space, + and -: "
              + MessageText.glimpse(stop, 60));
    }
  }

  private boolean changesFollowEllipsis(String stop) {
    return stop.matches("\\.\\.\\.|…|EOF") && changesFollow(1);
  }

  /// Whether more of this diff stands after some prose, before any other block begins.
  private boolean changesFollow(int ahead) {
    List<String> all = cursor.all();
    for (int line = cursor.index() + ahead; line < all.size(); line++) {
      String text = all.get(line);
      if (Fences.isMarker(text) || EditParser.startsBlock(all, line)) {
        return false;
      }
      if (isFenced ? Hunk.isChange(text) : SURE_CHANGE.matcher(text).matches()) {
        return true;
      }
    }
    return false;
  }
}
