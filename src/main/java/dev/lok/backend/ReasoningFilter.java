package dev.lok.backend;

import dev.lok.json.JsonFinder;
import dev.lok.markdown.Fences;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Removes a model's reasoning from the start of its answer.
///
/// Many chat templates put `<think>` into the prompt, so the answer has only the closing tag. A tag
/// in code, or one that a sentence mentions, is a part of the answer.
public final class ReasoningFilter {
  private static final int MOST_ROUNDS = 20;
  private static final Pattern TAG = Pattern.compile("<(/?)think(?:ing)?>");

  private static final Pattern OPENS_TEXT = Pattern.compile("\\s*+<(think(?:ing)?)>");

  /// Reasoning ends at the start of a line, after a sentence, or directly after its last word.
  private static final Pattern ENDS_REASONING =
      Pattern.compile("(?:\\n {0,3}|[.!?…。！？] |[\\p{L}\\p{N}.!?…。！？:})\\]`\"]\\*{0,2})\\z");

  /// However the reasoning ends, a new paragraph or a JSON object is the start of the answer.
  private static final Pattern STARTS_ANSWER = Pattern.compile("\\h*+\\R\\h*+\\R|\\s*+\\{");

  /// After a tag that is only mentioned, the sentence goes on with a mark or with a word.
  private static final Pattern CONTINUES_SENTENCE =
      Pattern.compile("[.,;:)']|`(?!``)|(?<![.!?]</think>) +\\p{Ll}+ ");

  private static final Pattern SEARCH_OR_END = Pattern.compile("<{5,} ?SEARCH|>{5}");

  /// Inline code and quoted strings.
  private static final Pattern QUOTED =
      Pattern.compile("(?<!`)(`++)(?:[^`]++|(?!\\1(?!`))`++)*+\\1|\"[^\"]*+\"");

  private ReasoningFilter() {}

  /// Returns the answer without the reasoning. It is empty if a leading `<think>` is never closed.
  public static String answerIn(String text) {
    return withoutBlankLines(afterReasoning(text));
  }

  /// Like [#answerIn], but a text without reasoning keeps all its white space.
  public static String afterReasoning(String text) {
    Matcher opener = OPENS_TEXT.matcher(text);
    int end =
        opener.lookingAt()
            ? endOfBlock(text, "</" + opener.group(1) + ">")
            : endOfLoneClosingTag(text);
    if (end < 0) {
      return text;
    }
    String answer = text.substring(end);
    // Some models take up their reasoning again, and close it a second time.
    for (int round = 1; round < MOST_ROUNDS; round++) {
      int next = endOfLoneClosingTag(answer);
      if (next < 0 || answer.substring(next).isBlank()) {
        break;
      }
      answer = answer.substring(next);
    }
    return answer.replaceFirst("^[ \\t]+", "");
  }

  /// Finds the end of a leading block. The reasoning may quote the closing tag, so a tag outside
  /// code is preferred.
  private static int endOfBlock(String text, String closingTag) {
    int first = text.indexOf(closingTag);
    if (first < 0) {
      return text.length();
    }
    BitSet code = codeIn(text);
    int close = first;
    while (close >= 0 && code.get(close)) {
      close = text.indexOf(closingTag, close + 1);
    }
    return (close < 0 ? first : close) + closingTag.length();
  }

  /// Strips blank lines from both ends. The first line keeps its indentation, since it may be code.
  private static String withoutBlankLines(String text) {
    int first = text.length() - text.stripLeading().length();
    return text.substring(text.lastIndexOf('\n', first) + 1).stripTrailing();
  }

  /// The index after the first closing tag that ends reasoning and has no opening tag, or -1.
  private static int endOfLoneClosingTag(String text) {
    if (!text.contains("</think")) {
      return -1;
    }
    BitSet code = codeIn(text);
    boolean isOpen = false;
    for (Matcher tag = TAG.matcher(text); tag.find(); ) {
      if (code.get(tag.start())) {
        continue;
      }
      boolean closes = !tag.group(1).isEmpty();
      if (closes && !isOpen && endsReasoning(text, tag.start(), tag.end())) {
        return tag.end();
      }
      isOpen = !closes;
    }
    return -1;
  }

  private static boolean endsReasoning(String text, int tagStart, int tagEnd) {
    String before = "\n" + text.substring(Math.max(0, tagStart - 8), tagStart);
    return STARTS_ANSWER.matcher(text).region(tagEnd, text.length()).lookingAt()
        || (ENDS_REASONING.matcher(before).find()
            && !CONTINUES_SENTENCE
                .matcher(text)
                .useTransparentBounds(true)
                .region(tagEnd, text.length())
                .lookingAt());
  }

  /// Marks the characters in JSON, fences, edits without a fence, inline code and quoted strings.
  private static BitSet codeIn(String text) {
    var code = new BitSet();
    int searched = 0;
    for (JsonFinder.Found json : JsonFinder.all(text)) {
      int start = text.indexOf(json.text(), searched);
      searched = start + json.text().length();
      code.set(start, searched);
    }
    List<String> lines = List.of(text.split("\n", -1));
    int lastOfBlock = -1;
    for (int i = 0, start = 0; i < lines.size(); start += lines.get(i++).length() + 1) {
      String line = lines.get(i);
      lastOfBlock = i > lastOfBlock ? lastLineOfBlock(lines, i) : lastOfBlock;
      if (i <= lastOfBlock) {
        code.set(start, start + line.length());
      } else if (line.contains("think")) {
        for (Matcher quoted = QUOTED.matcher(line); quoted.find(); ) {
          // A stray quotation mark in the reasoning does not pair with one in the answer's JSON.
          if (!code.get(start + quoted.end() - 1)) {
            code.set(start + quoted.start(), start + quoted.end());
          }
        }
      }
    }
    return code;
  }

  /// The last line of the code block that begins at line `first`, or -1. A block that is never
  /// closed does not count as code.
  private static int lastLineOfBlock(List<String> lines, int first) {
    String line = lines.get(first);
    int last = first;
    if (Fences.isMarker(line)) {
      last = Fences.closingLine(lines, first);
    } else if (line.startsWith("<<<<<")) {
      do {
        last++;
      } while (last < lines.size() && !SEARCH_OR_END.matcher(lines.get(last)).lookingAt());
      if (last < lines.size() && lines.get(last).startsWith("<")) {
        return -1;
      }
    } else if (line.startsWith("@@") || line.startsWith("*** Add File:")) {
      while (last + 1 < lines.size() && isRowOfDiff(lines.get(last + 1))) {
        last++;
      }
    } else if (!line.startsWith("    ") && !line.startsWith("\t")) {
      return -1;
    }
    return last < lines.size() ? last : -1;
  }

  private static boolean isRowOfDiff(String line) {
    return line.isBlank() || " +-\\".indexOf(line.charAt(0)) >= 0;
  }
}
