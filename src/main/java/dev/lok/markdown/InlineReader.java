package dev.lok.markdown;

import dev.lok.markdown.StyledSpan.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.commonmark.node.Code;
import org.commonmark.node.Delimited;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;
import org.jspecify.annotations.Nullable;

/// Turns the text of a paragraph, a heading or a table cell into lines of styled spans.
final class InlineReader {
  /// Asterisks around such text are a glob or a pointer, as in `**/*.java` or `(*)(int*)`.
  private static final Pattern CODE_INSIDE = Pattern.compile("^[/.,)\\\\]|[/(\\\\]$");

  private final List<List<StyledSpan>> lines = new ArrayList<>();

  private InlineReader() {
    lines.add(new ArrayList<>());
  }

  /// Every line break of the source starts a new line.
  static List<List<StyledSpan>> lines(Node parent, Kind kind) {
    var reader = new InlineReader();
    reader.readChildren(parent, kind);
    return reader.lines;
  }

  /// Whether the node touches the end of a name or an expression, as the asterisk in `a*b` does.
  static boolean followsCode(Node node) {
    if (!(node.getPrevious() instanceof Text before) || before.getLiteral().isEmpty()) {
      return false;
    }
    char last = before.getLiteral().charAt(before.getLiteral().length() - 1);
    return isInName(last) || ")].*".indexOf(last) >= 0;
  }

  private static boolean isInName(char c) {
    return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
  }

  private void readChildren(Node parent, Kind kind) {
    for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
      switch (node) {
        case Text text -> add(kind, text.getLiteral());
        case HtmlInline html -> add(kind, html.getLiteral());
        case SoftLineBreak _, HardLineBreak _ -> lines.add(new ArrayList<>());
        case Code code -> {
          add(Kind.MARK, "`");
          add(Kind.CODE, code.getLiteral());
          add(Kind.MARK, "`");
        }
        case Link link -> readLink(link, link.getDestination(), link.getTitle(), kind);
        case Image image -> {
          add(Kind.FRAME, "image: ");
          readLink(image, image.getDestination(), image.getTitle(), kind);
        }
        case Delimited delimited -> readEmphasis(node, delimited.getOpeningDelimiter(), kind);
        default -> readChildren(node, kind);
      }
    }
  }

  /// Whether the marks of an emphasis are more likely code. Underscores always are, because
  /// `__init__` is a name far more often than it is bold.
  static boolean isCode(Node node, String mark) {
    return mark.startsWith("_")
        || followsCode(node)
        || (node.getNext() instanceof Text after
            && !after.getLiteral().isEmpty()
            && isInName(after.getLiteral().charAt(0)))
        || (node.getFirstChild() instanceof Text inside
            && CODE_INSIDE.matcher(inside.getLiteral()).find()
            && (inside.getNext() == null || inside.getLiteral().matches("[/.].*")));
  }

  private void readEmphasis(Node node, String mark, Kind outer) {
    boolean isCode = isCode(node, mark);
    Kind own = mark.length() == 2 ? Kind.STRONG : Kind.EMPHASIS;
    add(isCode ? outer : Kind.MARK, mark);
    readChildren(node, isCode || outer == Kind.HEADING || outer == Kind.STRONG ? outer : own);
    add(isCode ? outer : Kind.MARK, mark);
  }

  private void readLink(Node link, @Nullable String address, @Nullable String title, Kind kind) {
    if (address == null) {
      add(kind, "[");
      readChildren(link, kind);
      add(kind, "]");
      return;
    }
    if (link.getFirstChild() instanceof Text text
        && text.getNext() == null
        && title == null
        && (address.equals(text.getLiteral()) || address.equals("mailto:" + text.getLiteral()))) {
      // Angle brackets stay, because `<std::string>` is a link to Markdown too.
      add(Kind.FRAME, "<");
      add(Kind.ADDRESS, text.getLiteral());
      add(Kind.FRAME, ">");
      // `[a.md](a.md)` has its address twice, and a view may show it once.
      add(Kind.REPEAT, address);
      return;
    }
    readChildren(link, kind);
    add(Kind.FRAME, link.getFirstChild() == null ? "(" : " (");
    add(Kind.ADDRESS, address);
    add(Kind.FRAME, (title == null ? "" : " \"" + title + "\"") + ")");
  }

  private void add(Kind kind, String text) {
    lines.getLast().add(new StyledSpan(kind, text));
  }
}
