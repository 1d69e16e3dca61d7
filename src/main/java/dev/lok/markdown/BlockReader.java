package dev.lok.markdown;

import dev.lok.markdown.StyledSpan.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.BulletList;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.ListBlock;
import org.commonmark.node.ListItem;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;
import org.commonmark.node.ThematicBreak;

/// Reads a model's answer as Markdown, and returns the blocks that show it.
///
/// The answer keeps its lines, its empty lines and its indentation. Whatever cannot be shown
/// without losing a letter or a digit is returned as it was written.
public final class BlockReader {
  /// The longest cell of a table sets the width of every row.
  private static final int MOST_ROW_CHARS = 2_000;

  private static final Pattern LIST_MARKER = Pattern.compile("\\d+[.)]|[-+*]");

  private final List<String> source;
  private final List<StyledBlock> blocks = new ArrayList<>();

  /// The margin that the open lists and quotes give to a line.
  private List<StyledSpan> margin = List.of();

  /// The margin of the very next line, which has the bullets of the items that start on it.
  private List<StyledSpan> nextMargin = List.of();

  private BlockReader(List<String> source) {
    this.source = source;
  }

  public static List<StyledBlock> read(String text) {
    List<StyledBlock> unchanged = List.of(new StyledBlock.Verbatim(text, false));
    Optional<AnswerParser.Answer> answer = AnswerParser.parse(text);
    if (answer.isEmpty()) {
      return unchanged;
    }
    var reader = new BlockReader(answer.get().lines());
    reader.readChildren(answer.get().document());
    return reader.blocks.isEmpty() ? unchanged : reader.blocks;
  }

  private void readChildren(Node parent) {
    Node previous = null;
    for (Node node : children(parent)) {
      if (node.getSourceSpans().isEmpty()) {
        continue;
      }
      if (previous != null) {
        for (int gap = lastLine(previous) + 1; gap < firstLine(node); gap++) {
          addProse(List.of());
        }
      }
      readBlock(node);
      previous = node;
    }
  }

  private void readBlock(Node node) {
    switch (node) {
      case Paragraph _ -> readText(node, "", Kind.TEXT);
      case Heading heading when node.getSourceSpans().size() == 1 ->
          readText(
              node,
              "#".repeat(heading.getLevel()) + " ",
              heading.getLevel() <= 2 ? Kind.HEADING : Kind.STRONG);
      case ThematicBreak _ -> blocks.add(new StyledBlock.Rule(takeMargin()));
      case BlockQuote _ -> readInside(node, "│ ", "│ ");
      case ListBlock _ -> readChildren(node);
      case ListItem _ -> {
        String marker = marker(node) + " ";
        readInside(node, marker, " ".repeat(marker.length()));
      }
      case FencedCodeBlock code -> readFence(code);
      case TableBlock _ -> readTable(node);
      case UnfencedBlockParser.Unfenced unfenced ->
          addVerbatim(source.subList(firstLine(node), lastLine(node) + 1), unfenced.isDiff);
      // This covers HTML, indented code, link definitions, and text with a line of dashes below it.
      default -> addSource(node);
    }
  }

  private void readInside(Node container, String first, String rest) {
    List<StyledSpan> outer = margin;
    nextMargin = framed(nextMargin, first);
    margin = framed(outer, rest);
    int before = blocks.size();
    readChildren(container);
    if (blocks.size() == before) {
      addProse(List.of());
    }
    margin = outer;
    nextMargin = outer;
  }

  private void readText(Node node, String lead, Kind kind) {
    List<List<StyledSpan>> lines = InlineReader.lines(node, kind);
    List<String> written = written(node);
    if (lines.size() != written.size() || !keepsText(written, lines.stream())) {
      addSource(node);
      return;
    }
    for (int i = 0; i < lines.size(); i++) {
      String line = written.get(i);
      String indent = line.substring(0, line.length() - line.stripLeading().length());
      blocks.add(
          new StyledBlock.Prose(
              framed(takeMargin(), indent + lead),
              framed(margin, indent + " ".repeat(lead.length())),
              lines.get(i)));
    }
  }

  private void readFence(FencedCodeBlock code) {
    List<String> written = written(code);
    List<String> lines = code.getLiteral().lines().toList();
    addFence(written.getFirst());
    if (!lines.isEmpty()) {
      String language = code.getInfo().strip().split("\\s", 2)[0];
      addVerbatim(
          lines,
          language.matches("(?i)u?diff|patch")
              || (language.isEmpty() && UnfencedBlockParser.startsDiff(lines, 0)));
    }
    if (code.getClosingFenceLength() != null) {
      addFence(written.getLast());
    }
  }

  private void addFence(String fence) {
    endPendingItem();
    blocks.add(new StyledBlock.Prose(List.of(), List.of(), framed(List.of(), fence.strip())));
  }

  private void readTable(Node table) {
    List<List<Node>> cells =
        children(table).stream()
            .flatMap(section -> children(section).stream())
            .map(BlockReader::children)
            .toList();
    var rows = new ArrayList<List<List<StyledSpan>>>();
    for (List<Node> row : cells) {
      Kind kind = rows.isEmpty() ? Kind.STRONG : Kind.TEXT;
      rows.add(row.stream().map(cell -> InlineReader.lines(cell, kind).getFirst()).toList());
    }
    if (rows.getFirst().isEmpty()
        || written(table).stream().anyMatch(row -> row.length() > MOST_ROW_CHARS)
        || !keepsText(written(table), rows.stream().flatMap(List::stream))) {
      addSource(table);
      return;
    }
    List<Boolean> rightAligned =
        cells.getFirst().stream()
            .map(cell -> ((TableCell) cell).getAlignment() == TableCell.Alignment.RIGHT)
            .toList();
    endPendingItem();
    blocks.add(new StyledBlock.Table(margin, rows, rightAligned));
  }

  /// Numbers stay as they were written. A `+`, and a `-` next to one, may mean added and removed.
  private String marker(Node item) {
    Matcher marker = LIST_MARKER.matcher(written(item).getFirst());
    String written = marker.find() ? marker.group() : "-";
    Node list = item.getParent();
    boolean isNearPlus =
        Stream.of(list.getPrevious(), list, list.getNext())
            .anyMatch(near -> near instanceof BulletList other && other.getMarker().equals("+"));
    return list instanceof BulletList && !isNearPlus ? "•" : written;
  }

  /// Adds the lines of the node as they were written, with the marks of its lists and quotes.
  private void addSource(Node node) {
    nextMargin = margin;
    addVerbatim(source.subList(firstLine(node), lastLine(node) + 1), false);
  }

  private void addVerbatim(List<String> lines, boolean isDiff) {
    blocks.add(new StyledBlock.Verbatim(String.join("\n", lines), isDiff));
  }

  private void addProse(List<StyledSpan> text) {
    blocks.add(new StyledBlock.Prose(takeMargin(), margin, text));
  }

  /// Gives a bullet a line of its own, before a block that cannot share that line.
  private void endPendingItem() {
    if (!nextMargin.equals(margin)) {
      addProse(List.of());
    }
  }

  private List<StyledSpan> takeMargin() {
    List<StyledSpan> taken = nextMargin;
    nextMargin = margin;
    return taken;
  }

  /// Returns the node's own part of each of its source lines.
  private List<String> written(Node node) {
    return node.getSourceSpans().stream().map(this::written).toList();
  }

  private String written(SourceSpan span) {
    return source
        .get(span.getLineIndex())
        .substring(span.getColumnIndex(), span.getColumnIndex() + span.getLength());
  }

  /// Whether every letter and digit of the source is still in the spans, in the same order.
  private static boolean keepsText(List<String> written, Stream<List<StyledSpan>> spans) {
    String shown = String.join("", spans.flatMap(List::stream).map(StyledSpan::text).toList());
    int at = 0;
    for (int c : String.join("", written).codePoints().toArray()) {
      if (Character.isLetterOrDigit(c)) {
        at = shown.indexOf(c, at) + 1;
        if (at == 0) {
          return false;
        }
      }
    }
    return true;
  }

  private static List<StyledSpan> framed(List<StyledSpan> spans, String frame) {
    return Stream.concat(spans.stream(), Stream.of(new StyledSpan(Kind.FRAME, frame))).toList();
  }

  private static List<Node> children(Node parent) {
    return Stream.iterate(parent.getFirstChild(), node -> node != null, Node::getNext).toList();
  }

  private static int firstLine(Node node) {
    return node.getSourceSpans().getFirst().getLineIndex();
  }

  private static int lastLine(Node node) {
    return node.getSourceSpans().getLast().getLineIndex();
  }
}
