package dev.lok.skill.scan;

import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.markdown.Fences;
import dev.lok.toml.TomlText;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Tells from the text around a command whether it is run, shown to a reader, or only spoken of.
final class Surroundings {
  /// How much of a line counts on each side of a command. This keeps a scan linear.
  private static final int REACH = 400;

  private static final Json TABLE = TomlText.data("skill/rules.toml").get("mention");
  private static final Pattern CAUTION = Rule.compile(TABLE.get("caution"));
  private static final Pattern RUNS_BEFORE = Rule.compile(TABLE.get("runs_before"));
  private static final Pattern RUNS_AFTER = Rule.compile(TABLE.get("runs_after"));

  private static final Pattern FRONTMATTER = Pattern.compile("(?s)\\uFEFF?\\s*+---.*?\\n---");
  private static final Pattern HOOKS = Pattern.compile("\\bhooks[\"']?\\h*:");
  private static final Pattern INLINE_COMMAND = Pattern.compile("(?<!`)!`[^`]{1,2000}+`");

  /// The parts of a document, by character.
  ///
  /// @param unread what no reader sees, or what an agent runs as it loads the skill
  private record Layout(BitSet fenced, BitSet unread) {}

  private final String text;
  private final boolean isDocument;
  private @Nullable Layout layout;

  Surroundings(SourceFile file) {
    text = file.text();
    isDocument = HiddenText.isMarkdown(file.name()) && !text.startsWith("#!");
  }

  /// Whether a person who reads the document sees this place, and nothing runs it unasked.
  boolean isProse(int offset) {
    return isDocument && !layout().unread.get(offset);
  }

  /// Whether the command here is warned against, or is in a comment or a string that nothing runs.
  boolean isMention(int offset) {
    if (isDocument && !isProse(offset)) {
      return false;
    }
    String before = text.substring(Math.max(0, offset - REACH), offset);
    before = before.substring(before.lastIndexOf('\n') + 1);
    if (isDocument && !layout().fenced.get(offset)) {
      return CAUTION.matcher(before).find();
    }
    char quote = 0;
    for (int i = 0; i < before.length(); i++) {
      char c = before.charAt(i);
      if (c == '\\') {
        i++;
      } else if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '"' || c == '\'') {
        quote = c;
      } else if ((c == '#' || before.startsWith("// ", i))
          && (i == 0 || Character.isWhitespace(before.charAt(i - 1)))) {
        return true;
      }
    }
    String after = text.substring(offset, Math.min(text.length(), offset + REACH));
    return quote != 0
        && !RUNS_BEFORE.matcher(before).find()
        && !RUNS_AFTER.matcher(after.lines().findFirst().orElse("")).find();
  }

  private Layout layout() {
    if (layout == null) {
      var found = new Layout(new BitSet(), new BitSet());
      for (Fences.Block block : Fences.blocks(text)) {
        (block.opener().info().startsWith("!") ? found.unread : found.fenced)
            .set(block.start(), block.end());
      }
      HiddenText.commentsIn(text).forEach(part -> found.unread.set(part.start(), part.end()));
      INLINE_COMMAND.matcher(text).results().forEach(at -> found.unread.set(at.start(), at.end()));
      Matcher top = FRONTMATTER.matcher(text);
      if (top.lookingAt() && HOOKS.matcher(top.group()).find()) {
        found.unread.set(0, top.end());
      }
      layout = found;
    }
    return layout;
  }
}
