package dev.lok.markdown;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.commonmark.parser.beta.InlineContentParser;
import org.commonmark.parser.beta.InlineContentParserFactory;
import org.commonmark.parser.beta.LinkInfo;
import org.commonmark.parser.beta.LinkResult;
import org.commonmark.parser.beta.ParsedInline;
import org.commonmark.parser.beta.Scanner;

/// Parses a model's answer with commonmark. An answer may be plain text or code, so the parts of
/// Markdown that would change such text are turned off.
final class AnswerParser {
  private static final int MOST_CHARS = 200_000;

  /// Parsing takes quadratic time on some runs of marks, so their number is limited.
  private static final int MOST_MARKS = 10_000;

  /// Every row of a table is filled up to the width of its header, however short the row is.
  private static final int MOST_COLUMNS = 40;

  private static final int MOST_LINES = 5_000;

  private static final int MOST_DEPTH = 40;
  private static final Pattern ADDRESS = Pattern.compile("[/.#:]");

  private AnswerParser() {}

  /// A parsed answer, and the lines that its source spans point to.
  record Answer(Node document, List<String> lines) {}

  /// Returns nothing if the text is too large to parse quickly, or nests too deeply to be walked.
  static Optional<Answer> parse(String written) {
    if (written.length() > MOST_CHARS || count(written, "*_[]<`|") > MOST_MARKS) {
      return Optional.empty();
    }
    // A lone carriage return ends a line in Markdown, but must be shown as a control character.
    String text = written.replace("\r\n", "\n").replace('\r', '␍').replace('\0', '␀');
    List<String> lines = List.of(text.split("\n", -1));
    if (lines.size() > MOST_LINES
        || lines.stream().anyMatch(line -> count(line, "|") > MOST_COLUMNS)) {
      return Optional.empty();
    }
    Node document =
        Parser.builder()
            .extensions(List.of(TablesExtension.create()))
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .maxOpenBlockParsers(MOST_DEPTH)
            .customBlockParserFactory(UnfencedBlockParser.factory(lines))
            .customInlineContentParserFactory(new KeptEscapes())
            .linkProcessor((link, _, _) -> keepBracketsUnlessLink(link))
            .build()
            .parse(text);
    return isShallow(document, MOST_DEPTH)
        ? Optional.of(new Answer(document, lines))
        : Optional.empty();
  }

  private static long count(String text, String characters) {
    return text.chars().filter(c -> characters.indexOf(c) >= 0).count();
  }

  /// `rows[i](x)` is code, and `[1]` means nothing without its definition. Such brackets become a
  /// [Link] with no destination, and what follows them is read as text.
  private static LinkResult keepBracketsUnlessLink(LinkInfo link) {
    boolean isLink =
        link.destination() != null
            && ADDRESS.matcher(link.destination()).find()
            && (link.marker() != null || !InlineReader.followsCode(link.openingBracket()));
    return isLink ? LinkResult.none() : LinkResult.wrapTextIn(new Link(), link.afterTextBracket());
  }

  private static boolean isShallow(Node node, int depth) {
    for (Node child = node.getFirstChild(); child != null; child = child.getNext()) {
      if (depth == 0 || !isShallow(child, depth - 1)) {
        return false;
      }
    }
    return true;
  }

  /// Leaves backslashes and entities as they were written, as in `\d+\.\d` or `&amp;`. An escaped
  /// character still has no meaning as Markdown.
  private static final class KeptEscapes implements InlineContentParserFactory {
    @Override
    public Set<Character> getTriggerCharacters() {
      return Set.of('\\', '&');
    }

    @Override
    public InlineContentParser create() {
      return state -> {
        Scanner scanner = state.scanner();
        var text = new StringBuilder().append(scanner.peek());
        scanner.next();
        if (text.charAt(0) == '\\' && "\\`*_[]<".indexOf(scanner.peek()) >= 0) {
          text.append(scanner.peek());
          scanner.next();
        }
        return ParsedInline.of(new Text(text.toString()), scanner.position());
      };
    }
  }
}
