package dev.lok.markdown;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.node.BulletList;
import org.commonmark.node.Delimited;
import org.commonmark.node.Document;
import org.commonmark.node.Emphasis;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.LinkReferenceDefinition;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;
import org.commonmark.node.Text;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlNodeRendererContext;
import org.commonmark.renderer.html.HtmlWriter;
import org.jspecify.annotations.Nullable;

/// Renders the nodes for which commonmark's own HTML would load something, hide text, or outrank
/// the page around it.
final class SafeNodeRenderer implements NodeRenderer {
  private static final Pattern LIVE_ADDRESS = Pattern.compile("(?i)https?://[^/\\\\]|mailto:");
  private static final Pattern CELL_BORDER = Pattern.compile("(?<!\\\\)\\|");

  /// A view uses the levels 1 and 2 itself.
  private static final int HEADING_SHIFT = 2;

  private final HtmlNodeRendererContext context;
  private final HtmlWriter html;
  private final List<String> lines;
  private final Map<Node, Map<Node, String>> indents = new HashMap<>();

  SafeNodeRenderer(HtmlNodeRendererContext context, List<String> lines) {
    this.context = context;
    this.html = context.getWriter();
    this.lines = lines;
  }

  @Override
  public Set<Class<? extends Node>> getNodeTypes() {
    return Set.of(
        Heading.class,
        Link.class,
        Image.class,
        Emphasis.class,
        StrongEmphasis.class,
        SoftLineBreak.class,
        HardLineBreak.class,
        BulletList.class,
        TableBlock.class,
        HtmlBlock.class,
        LinkReferenceDefinition.class,
        UnfencedBlockParser.Unfenced.class);
  }

  @Override
  public void render(Node node) {
    switch (node) {
      case Heading heading ->
          wrap("h" + Math.min(6, heading.getLevel() + HEADING_SHIFT), Map.of(), node);
      case Link link -> renderLink(node, link.getDestination(), link.getTitle());
      case Image image -> {
        writeDim("image: ");
        renderLink(node, image.getDestination(), image.getTitle());
      }
      case Delimited emphasis -> renderEmphasis(node, emphasis.getOpeningDelimiter());
      case SoftLineBreak _, HardLineBreak _ -> {
        html.tag("br");
        html.text(indentAfter(node));
      }
      // A `+` may mean that something was added, so it stays a plus.
      case BulletList list ->
          wrap("ul", list.getMarker().equals("+") ? Map.of("class", "plus") : Map.of(), node);
      case TableBlock _ when !hasSurplusCells(node) -> {
        html.tag("div", Map.of("class", "scroll"));
        wrap("table", Map.of(), node);
        html.tag("/div");
      }
      case HtmlBlock block -> writeVerbatim(html, block.getLiteral());
      case UnfencedBlockParser.Unfenced _ -> {
        int first = node.getSourceSpans().getFirst().getLineIndex();
        int last = node.getSourceSpans().getLast().getLineIndex();
        writeVerbatim(html, String.join("\n", lines.subList(first, last + 1)));
      }
      default -> writeVerbatim(html, String.join("\n", written(node)));
    }
  }

  static void writeVerbatim(HtmlWriter html, String text) {
    html.tag("pre");
    html.tag("code");
    html.text(text);
    html.tag("/code");
    html.tag("/pre");
  }

  /// Returns the indentation of a paragraph's next line, which matters in code with no fence.
  private String indentAfter(Node lineBreak) {
    if (!(lineBreak.getParent() instanceof Paragraph paragraph)) {
      return "";
    }
    return indents.computeIfAbsent(paragraph, this::indentsOf).getOrDefault(lineBreak, "");
  }

  private Map<Node, String> indentsOf(Node paragraph) {
    var breaks = new ArrayList<Node>();
    for (Node node = paragraph.getFirstChild(); node != null; node = node.getNext()) {
      if (node instanceof SoftLineBreak || node instanceof HardLineBreak) {
        breaks.add(node);
      }
    }
    var found = new HashMap<Node, String>();
    // A break within an emphasis or a code span would put the count out of step.
    if (breaks.size() == paragraph.getSourceSpans().size() - 1
        && paragraph.getParent() instanceof Document) {
      for (int index = 0; index < breaks.size(); index++) {
        int line = paragraph.getSourceSpans().get(index + 1).getLineIndex();
        String text = lines.get(line);
        found.put(
            breaks.get(index), text.substring(0, text.length() - text.stripLeading().length()));
      }
    }
    return found;
  }

  private void renderEmphasis(Node node, String mark) {
    if (InlineReader.isCode(node, mark)) {
      html.text(mark);
      renderChildren(node);
      html.text(mark);
    } else {
      wrap(mark.length() == 2 ? "strong" : "em", Map.of(), node);
    }
  }

  /// An address that is not live is shown as text. A relative one would lead into lok's own page.
  private void renderLink(Node node, @Nullable String address, @Nullable String title) {
    if (address == null) {
      html.text("[");
      renderChildren(node);
      html.text("]");
      return;
    }
    boolean showsAddress =
        node.getFirstChild() instanceof Text text
            && text.getNext() == null
            && text.getLiteral().equals(address);
    if (LIVE_ADDRESS.matcher(address).lookingAt() && !isInLink(node)) {
      var attributes = new LinkedHashMap<String, String>();
      attributes.put("href", address);
      attributes.put("rel", "noopener noreferrer");
      html.tag("a", attributes);
      if (node.getFirstChild() == null) {
        html.text(address);
      }
      renderChildren(node);
      html.tag("/a");
    } else if (showsAddress && address.contains(":")) {
      // Angle brackets stay, because `<std::string>` is a link to Markdown too.
      html.text("<" + address + ">");
    } else {
      renderChildren(node);
      writeDim(showsAddress ? "" : " (" + address + ")");
    }
    writeDim(title == null ? "" : " \"" + title + "\"");
  }

  /// HTML allows no link within a link, and a badge is an image within one.
  private static boolean isInLink(Node node) {
    for (Node outer = node.getParent(); outer != null; outer = outer.getParent()) {
      if (outer instanceof Image || (outer instanceof Link link && link.getDestination() != null)) {
        return true;
      }
    }
    return false;
  }

  /// Markdown drops the cells that a row has beyond those of the header.
  private boolean hasSurplusCells(Node table) {
    List<Integer> cells =
        written(table).stream()
            .map(row -> CELL_BORDER.split(row.strip().replaceFirst("^\\|", "")).length)
            .toList();
    return cells.stream().anyMatch(count -> count > cells.get(1));
  }

  private List<String> written(Node block) {
    return block.getSourceSpans().stream()
        .map(span -> lines.get(span.getLineIndex()).substring(span.getColumnIndex()))
        .toList();
  }

  private void writeDim(String text) {
    if (!text.isEmpty()) {
      html.tag("span", Map.of("class", "dim"));
      html.text(text);
      html.tag("/span");
    }
  }

  private void wrap(String tag, Map<String, String> attributes, Node node) {
    html.tag(tag, attributes);
    renderChildren(node);
    html.tag("/" + tag);
  }

  private void renderChildren(Node parent) {
    for (Node child = parent.getFirstChild(); child != null; child = child.getNext()) {
      context.render(child);
    }
  }
}
