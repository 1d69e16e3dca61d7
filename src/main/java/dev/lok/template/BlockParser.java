package dev.lok.template;

import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.TypoSuggester;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Splits a template into text and tags. Text that only looks like a tag, as is common in scripts,
/// stays text.
final class BlockParser {
  private static final List<String> TAGS =
      List.of("if", "elif", "else", "endif", "for", "endfor", "set", "raw", "endraw");

  /// Matches the start of a tag, but not shell code such as `printf '{%s}'`.
  private static final Pattern TAG =
      Pattern.compile("\\{%[-+]?(\\s|(" + String.join("|", TAGS) + "|include|import)\\b)");

  /// Matches Go template actions such as `{{.Names}}` and `{{json .}}`. They stay text, because
  /// docker, gh and kubectl take them.
  private static final Pattern GO_ACTION =
      Pattern.compile(
          "\\{\\{-?\\s*+(\\.|\\$|(json|range|if|with|index|len|printf|println|join|upper|lower)\\s++[.$\"])");

  /// Matches Go actions that are valid in lok's templates too. They stay text only after another Go
  /// action.
  private static final Pattern GO_FILLER =
      Pattern.compile("\\{\\{-?\\s*+(end|else|\"\\\\[nt]\")\\s*+-?}}");

  private static final Pattern END_RAW = Pattern.compile("\\{%(-?)\\s*+endraw\\s*+(-?)%}");

  private final String text;
  private final Tokenizer tokenizer;
  private final int lastCommentEnd;
  private boolean inGoTemplate;

  /// The tag that ended the last body, and its position. The tag is empty at the end of the text.
  private String closer = "";

  private int closerStart;

  private BlockParser(MappedText source) {
    text = source.text();
    tokenizer = new Tokenizer(source);
    lastCommentEnd = text.lastIndexOf("#}");
  }

  static List<Block> parse(MappedText source) {
    var parser = new BlockParser(source);
    List<Block> blocks = parser.body();
    if (!parser.closer.isEmpty()) {
      throw parser.tokenizer.error(
          "`" + parser.closer + "` has no matching opening tag",
          parser.closerStart,
          2,
          "check the tags above it");
    }
    return blocks;
  }

  private List<Block> body() {
    var blocks = new ArrayList<Block>();
    while (true) {
      int start = nextOpener(tokenizer.position());
      boolean trims = text.startsWith("-", start + 2);
      String before = text.substring(tokenizer.position(), start);
      if (!before.isEmpty()) {
        blocks.add(new Block.Text(trims ? before.stripTrailing() : before));
      }
      if (start == text.length()) {
        closer = "";
        return blocks;
      }
      tokenizer.moveTo(start + (trims || text.startsWith("%+", start + 1) ? 3 : 2));
      if (text.startsWith("{{", start)) {
        blocks.add(new Block.Print(expression()));
        close("}}");
      } else if (text.startsWith("{#", start)) {
        int end = text.indexOf("#}", start + 2);
        tokenizer.moveTo(end > start + 2 && text.charAt(end - 1) == '-' ? end - 1 : end);
        close("#}");
      } else {
        String tag = tokenizer.expect(ExprParser.NAME, "the name of a tag");
        if (tag.matches("elif|else|endif|endfor|endraw")) {
          closer = tag;
          closerStart = start;
          return blocks;
        }
        blocks.add(tokenizer.nested(() -> tag(tag, start)));
      }
    }
  }

  private int nextOpener(int from) {
    for (int at = text.indexOf('{', from); at >= 0; at = text.indexOf('{', at + 1)) {
      char second = tokenizer.charAt(at + 1);
      if (second == '{' && (startsAt(GO_ACTION, at) || (inGoTemplate && startsAt(GO_FILLER, at)))) {
        inGoTemplate = true;
        at++;
        continue;
      }
      boolean opens =
          switch (second) {
            // In `{{{ x }}}` and `${{{ x }}}` the first brace is text.
            case '{' -> tokenizer.charAt(at + 2) != '{';
            case '%' -> startsAt(TAG, at);
            case '#' -> at + 2 <= lastCommentEnd && !text.startsWith("$", at - 1);
            default -> false;
          };
      if (opens) {
        return at;
      }
    }
    return text.length();
  }

  private boolean startsAt(Pattern pattern, int at) {
    return pattern.matcher(text).region(at, text.length()).lookingAt();
  }

  private Block tag(String tag, int start) {
    return switch (tag) {
      case "if" -> conditional(start);
      case "for" -> loop(start);
      case "set" -> {
        String name = tokenizer.expect(ExprParser.NAME, "a name");
        tokenizer.expect("=");
        ExprNode value = expression();
        close("%}");
        yield new Block.Assign(name, value);
      }
      case "raw" -> raw(start);
      default ->
          throw tokenizer.error(
              "there is no tag `" + tag + "`",
              tokenizer.position() - tag.length(),
              tag.length(),
              TypoSuggester.help(tag, TAGS));
    };
  }

  private Block conditional(int start) {
    var branches = new ArrayList<Block.Branch>();
    do {
      ExprNode test = expression();
      close("%}");
      branches.add(new Block.Branch(test, body()));
    } while (closer.equals("elif"));
    return new Block.If(branches, otherwiseUpTo("endif", start));
  }

  private Block loop(int start) {
    var names = new ArrayList<String>();
    do {
      names.add(tokenizer.expect(ExprParser.NAME, "a name"));
    } while (tokenizer.take(","));
    tokenizer.expect("in");
    ExprNode items = new ExprParser(tokenizer, null).or();
    ExprNode filter = tokenizer.take("if") ? expression() : null;
    close("%}");
    return new Block.For(names, items, filter, body(), otherwiseUpTo("endfor", start));
  }

  private List<Block> otherwiseUpTo(String end, int start) {
    List<Block> otherwise = List.of();
    if (closer.equals("else")) {
      close("%}");
      otherwise = body();
    }
    if (!closer.equals(end)) {
      throw tokenizer.error("this tag is never closed", start, 2, "end it with {% " + end + " %}");
    }
    close("%}");
    return otherwise;
  }

  private Block raw(int start) {
    close("%}");
    Matcher end = END_RAW.matcher(text);
    if (!end.find(tokenizer.position())) {
      throw tokenizer.error("this tag is never closed", start, 2, "end it with {% endraw %}");
    }
    String kept = text.substring(tokenizer.position(), end.start());
    tokenizer.moveTo(end.start(2));
    close("%}");
    return new Block.Text(end.group(1).isEmpty() ? kept : kept.stripTrailing());
  }

  private ExprNode expression() {
    return new ExprParser(tokenizer, null).expression();
  }

  private void close(String mark) {
    if (tokenizer.take("-" + mark)) {
      tokenizer.next();
    } else {
      tokenizer.expect(mark);
    }
  }
}
