package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import dev.lok.markdown.Fences;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Walks through an answer, and hands each part to the parser of its format.
///
/// No part is dropped. Each is an edit, prose with no sign of an edit, or a [Leftover] that the
/// real edits must explain. Anything else is refused, as asking again costs less than a wrong file.
public final class EditParser {
  public record Result(List<Edit> edits, List<Leftover> leftovers) {}

  /// A fence under a path holds edits, and is not that file, if one starts within so many lines.
  private static final int EARLY_LINES = 8;

  private static final Pattern BANNER = Pattern.compile("(?i)\\W*(new )?file:.*|[-=]{2,}.*");

  /// An empty line, or an indented one that is no list item.
  private static final Pattern INDENTED_CODE =
      Pattern.compile("(?s)\\s*|( {4}|\\t)\\s*+(?![-*] |\\d+\\. ).*");

  /// @param blocksBefore how many edits other than JSON had been read when it opened
  private record OpenFence(Fences.Marker marker, int blocksBefore) {}

  private final LineCursor cursor;
  private final JsonDocuments documents;
  private final Predicate<String> exists;
  private final List<Edit> edits = new ArrayList<>();
  private final List<Leftover> leftovers = new ArrayList<>();
  private final StringBuilder prose = new StringBuilder();
  private final Deque<OpenFence> openFences = new ArrayDeque<>();
  private FileNameHint hint = FileNameHint.NONE;
  private String lastSearched = "";
  private int blocks;
  private boolean hasJson;

  private EditParser(String answer, Predicate<String> exists) {
    this.cursor = new LineCursor(answer);
    this.documents = new JsonDocuments(answer);
    this.exists = exists;
  }

  /// Throws a `DiagnosticException` if there is no edit, or if one is malformed or cut off.
  ///
  /// @param exists tells whether the project has a file of some name
  public static Result parse(String answer, Predicate<String> exists) {
    var parser = new EditParser(answer.replace("\r\n", "\n"), exists);
    while (!parser.cursor.isAtEnd()) {
      parser.next();
    }
    boolean endsInHalfAFence = answer.stripTrailing().matches("(?s).*\\n *`{1,2}");
    if (endsInHalfAFence
        || parser.openFences.stream().anyMatch(open -> parser.blocks > open.blocksBefore)) {
      throw Edit.refused("the answer is cut off: its last fence is never closed");
    }
    Optional<String> remains = EditSigns.in(parser.prose.toString());
    if (remains.isPresent()) {
      throw Edit.refused(remains.get());
    }
    if (parser.edits.isEmpty() && !parser.hasJson) {
      throw Edit.refused(
          parser.leftovers.isEmpty()
              ? "the answer holds no edit: " + MessageText.glimpse(answer, 120)
              : parser.leftovers.getFirst().refusal());
    }
    return new Result(parser.edits, parser.leftovers);
  }

  /// Whether a diff, a patch or a SEARCH block starts at this line.
  static boolean startsBlock(List<String> lines, int at) {
    return SearchBlockParser.startsAt(lines.get(at))
        || ApplyPatchParser.startsAt(lines.get(at))
        || DiffHeader.startsAt(lines, at);
  }

  private void next() {
    String line = cursor.peek();
    Optional<Fences.Marker> fence = Fences.marker(line);
    if (SearchBlockParser.startsAt(line)) {
      lastSearched = searchedPath();
      addBlock(List.of(SearchBlockParser.read(cursor, lastSearched)));
    } else if (ApplyPatchParser.startsAt(line)) {
      addBlock(ApplyPatchParser.read(cursor));
    } else if (DiffHeader.startsAt(cursor.all(), cursor.index())) {
      addBlock(DiffParser.read(cursor, !openFences.isEmpty()));
    } else if (fence.isPresent()) {
      fence(fence.get());
    } else if (documents.startsAt(cursor.index())) {
      JsonDocuments.Passage passage = documents.read(cursor);
      passage.documents().forEach(document -> edits.addAll(JsonEdits.in(document)));
      prose.append(passage.prose()).append('\n');
      hint = FileNameHint.NONE;
      hasJson = true;
    } else {
      prose.append(cursor.next()).append('\n');
      hint = hint.followedBy(line, exists);
      EditSigns.removal(line).ifPresent(leftovers::add);
      noteTextWithoutFence(line);
    }
  }

  /// A file's text may also follow its name as an indented block, or under a banner as it is.
  private void noteTextWithoutFence(String line) {
    boolean namesFile = !hint.mentions().isEmpty() && line.contains(hint.mentions().getLast());
    if (!namesFile) {
      return;
    }
    if (!hint.title().isEmpty() && BANNER.matcher(line).matches()) {
      leftovers.add(
          new Leftover.Snippet(
              hint.mentions(),
              List.of(),
              "no edit makes " + hint.title() + "; put its text in a fence under its path"));
    }
    var block = new ArrayList<String>();
    for (int at = cursor.index(); at < cursor.all().size(); at++) {
      String next = cursor.all().get(at);
      if (Fences.isMarker(next) || startsBlock(cursor.all(), at) || documents.startsAt(at)) {
        return;
      }
      if (!INDENTED_CODE.matcher(next).matches()) {
        break;
      }
      block.add(next);
    }
    if (line.stripTrailing().endsWith(":") && !block.stream().allMatch(String::isBlank)) {
      leftovers.addAll(new FencedBlock("", block, hint, exists).leftovers(false));
    }
  }

  private void addBlock(List<Edit> block) {
    edits.addAll(block);
    blocks++;
    hint = FileNameHint.NONE;
  }

  /// A block with no path of its own goes on with the file of the block before it.
  private String searchedPath() {
    List<String> named = hint.mentions().isEmpty() ? List.of(lastSearched) : hint.mentions();
    List<String> present = named.size() > 1 ? named.stream().filter(exists).toList() : named;
    boolean createsFile = cursor.peek(1).strip().equals("=======");
    if (present.size() != 1
        || present.getFirst().isEmpty()
        || (createsFile && (hint.isVague() || named.size() > 1))
        || (hint.isVague() && hint.sentence().strip().matches("\\S+ \\S+\\w"))) {
      throw Edit.refused(
          "a SEARCH block needs its file's path alone on the line above it, in backticks if the"
              + " path has a space");
    }
    return present.getFirst();
  }

  private void fence(Fences.Marker marker) {
    int opener = cursor.index();
    if (!openFences.isEmpty() && marker.closes(openFences.getFirst().marker)) {
      openFences.pop();
      hint = FileNameHint.NONE;
      cursor.next();
      return;
    }
    int closer = Fences.closingLine(cursor.all(), opener);
    cursor.dedent(opener + 1, Math.min(closer + 1, cursor.all().size()), marker.indent());
    var block =
        new FencedBlock(
            marker.info(), List.copyOf(cursor.all().subList(opener + 1, closer)), hint, exists);
    if (holdsEdits(block, opener + 1, closer)) {
      hint = block.path().isEmpty() ? hint : FileNameHint.titled(block.path());
      openFences.push(new OpenFence(marker, blocks));
      cursor.next();
      return;
    }
    Optional<Edit> wholeFile = block.asWholeFile();
    boolean isClosed = closer < cursor.all().size();
    cursor.moveTo(closer + 1);
    if (wholeFile.isPresent()) {
      requireClearEnd(wholeFile.get().path(), marker, isClosed);
      addBlock(List.of(wholeFile.get()));
    } else if (!isClosed && blocks > 0) {
      throw Edit.refused("the answer is cut off: its last fence is never closed");
    } else {
      leftovers.addAll(block.leftovers(blocks > 0));
      hint = FileNameHint.NONE;
    }
  }

  private boolean holdsEdits(FencedBlock block, int start, int end) {
    String path = block.path();
    int last = path.isEmpty() ? end : Math.min(end, start + EARLY_LINES);
    if (IntStream.range(start, last).anyMatch(line -> startsBlock(cursor.all(), line))) {
      return true;
    }
    return path.isEmpty()
        ? IntStream.range(start, end).anyMatch(documents::startsAt)
        : documents.isAbout(start, path);
  }

  /// A bare fence with text right under it may as well open a block as close the file.
  private void requireClearEnd(String path, Fences.Marker opener, boolean isClosed) {
    if (!isClosed) {
      throw Edit.refused("the text of " + path + " is cut off: its fence is never closed");
    }
    String after = cursor.peek();
    if (!after.isBlank()
        && FileNameHint.titleIn(after, exists).isEmpty()
        && !Fences.isMarker(after)
        && cursor.all().subList(cursor.index(), cursor.all().size()).stream()
            .flatMap(line -> Fences.marker(line).stream())
            .filter(marker -> marker.mark().startsWith(opener.mark()))
            .findFirst()
            .filter(marker -> marker.closes(opener))
            .isPresent()) {
      throw Edit.refused(
          "it is unclear where "
              + path
              + " ends, since it holds fences itself; put it in a longer fence");
    }
  }
}
