package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Recognises the remains of an edit in text that no parser has taken.
final class EditSigns {
  /// @param advice what the model should write instead
  private record Sign(Pattern pattern, String advice) {
    Sign(String regex, String advice) {
      this(Pattern.compile(regex, Pattern.MULTILINE | Pattern.UNIX_LINES), advice);
    }
  }

  private static final String BLOCK_MARKER =
      "^[ \\t]*+(?:[<>]{2,}+ ?(?i:search|replace)\\W*|[-+=]{3,}+ ?(?:SEARCH|REPLACE)\\W*)$";
  private static final Pattern BLOCK_MARKER_LINE = Pattern.compile(BLOCK_MARKER);

  private static final String USE_JSON = "give it as JSON with `file`, `old` and `new`";

  private static final List<Sign> SIGNS =
      List.of(
          new Sign(
              BLOCK_MARKER
                  + "|^[ \\t]*+(?:<{4}|>{5}|(?:SEARCH|REPLACE):?[ \\t]*$)"
                  + "|<{7} ?SEARCH[ \\t]*$",
              "the markers of a block must be "
                  + SearchBlockParser.SPELLING
                  + ", each on its line"),
          new Sign(
              "^[ \\t]*+\\*{2,}+ ?(?i:(?:begin|end) patch|(?:add|update|delete) file:|move to:)"
                  + "(?!.*\\*\\*)|\\*\\*\\* Begin Patch\\\\n",
              "a patch starts with the line `*** Begin Patch` and ends with `*** End Patch`"),
          new Sign(
              "^[ \\t>]*+(?:@@|diff --(?:git|cc|combined) |\\+\\+\\+ ?[^+\\s]|--- ?(?:a/|/dev/null)"
                  + "|(?:rename|copy) (?:from|to) \\S+$|(?:old|new|new file|deleted file) mode \\d{6})",
              "each diff needs its --- and +++ lines, and an @@ line above each hunk"),
          new Sign(
              "[\"'“](?:edits|old|old_str(?:ing)?)[\"'”][ \\t]*+:"
                  + "|\\{\\s*+[\"'“]?(?:edits|file|file_path|filename)[\"'”]?[ \\t]*+:"
                  + "|[\"']path[\"'][ \\t]*+:[^{}]{0,300}[\"'](?:content|new|delete)[\"'][ \\t]*+:",
              "the JSON of the edits is malformed or cut off"),
          new Sign(
              "^[ \\t]*+<(?:write_to_file|replace_in_file|str_replace\\w*|apply_(?:diff|patch)"
                  + "|(?:edit|create|write)_file|old_str\\w*|tool_call|(?:file|edit) (?:path|name|file)=)"
                  + "|^[ \\t-]*+(?:file|path): .*\\n[ \\t]*+(?:old|new|search|content):",
              "lok does not read this format, so " + USE_JSON),
          new Sign(
              "^[ \\t$]*+(?:cat (?:>|<<.*>)|tee .*<<|sed (?:-\\w+ )*-i|perl -\\w*pi)",
              "lok runs no command from an answer, so " + USE_JSON));

  /// A command, or a line of prose, that does nothing but delete or rename one file.
  private static final Pattern REMOVAL =
      Pattern.compile(
          "[-#*$\\s]*+(?:(?:git )?(?:rm|mv)(?: -+\\w*)*+|(?i:delete|remove|rename|move)(?i: file)?:?)"
              + "[ *`'\"]++([^\\s`'\"*]++)[*`'\"]*+(?: (?:(?:to|->|→) )?\\S+)?\\s*");

  private EditSigns() {}

  /// Whether a line is, or nearly is, the first or last marker of a SEARCH/REPLACE block.
  static boolean isBlockMarker(String line) {
    return BLOCK_MARKER_LINE.matcher(line).matches();
  }

  /// Why the text cannot be passed over as prose, if it holds such remains.
  static Optional<String> in(String text) {
    for (Sign sign : SIGNS) {
      Matcher found = sign.pattern.matcher(text);
      if (found.find()) {
        String rest = text.substring(text.lastIndexOf('\n', found.start()) + 1).stripLeading();
        return Optional.of(
            "`"
                + MessageText.glimpse(rest.lines().findFirst().orElse(""), 60)
                + "` looks like part of an edit; "
                + sign.advice);
      }
    }
    return Optional.empty();
  }

  /// The file that a line such as `git rm old.py` or `Delete old.py` wants gone.
  static Optional<Leftover> removal(String line) {
    Matcher removal = REMOVAL.matcher(line);
    return removal.matches()
        ? Optional.of(new Leftover.Removal(removal.group(1).replaceFirst("\\.$", ""), line.strip()))
        : Optional.empty();
  }
}
