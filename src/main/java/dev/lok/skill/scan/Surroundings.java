package dev.lok.skill.scan;

import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.markdown.Fences;
import dev.lok.toml.TomlText;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Uses the text around a command to tell whether it is executed, shown to a reader, or only
/// mentioned.
final class Surroundings {
  /// How many characters are examined on each side of a command. The limit keeps a scan linear.
  private static final int REACH = 400;

  private static final Json TABLE = TomlText.data("skill/rules.toml").get("mention");
  private static final Pattern CAUTION = Rule.compile(TABLE.get("caution"));
  private static final Pattern RUNS_BEFORE = Rule.compile(TABLE.get("runs_before"));
  private static final Pattern RUNS_AFTER = Rule.compile(TABLE.get("runs_after"));

  private static final Pattern FRONTMATTER = Pattern.compile("(?s)\\uFEFF?\\s*+---.*?\\n---");
  private static final Pattern HOOKS = Pattern.compile("\\bhooks[\"']?\\h*:");
  private static final Pattern INLINE_COMMAND = Pattern.compile("(?<!`)!`[^`]{1,2000}+`");

  /// Classifies each character of a document.
  ///
  /// @param unread the text that no reader sees, or that an agent runs when it loads the skill
  private record Layout(BitSet fenced, BitSet unread) {}

  private final String text;
  private final boolean isDocument;
  private @Nullable Layout layout;

  Surroundings(SourceFile file) {
    text = file.text();
    isDocument = HiddenText.isMarkdown(file.name()) && !text.startsWith("#!");
  }

  /// Whether this position is visible to a reader of the document, and is not run automatically.
  boolean isProse(int offset) {
    return isDocument && !layout().unread.get(offset);
  }

  /// Whether the text warns against the command, or has it in a comment or a string that nothing
  /// runs.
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
