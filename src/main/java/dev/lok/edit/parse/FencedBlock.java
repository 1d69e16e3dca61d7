package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// A code fence that holds no diff or SEARCH block. It is a whole file, an example, or unclear.
///
/// @param info the words after the opening mark
/// @param exists tells whether the project has a file of some name
record FencedBlock(String info, List<String> body, FileNameHint hint, Predicate<String> exists) {
  private static final Pattern PATH_IN_INFO =
      Pattern.compile("(?:[\\w+#-]*[ :]+)?(?:(?:title|file|filename|path)=)?\"?([^\"]+)\"?");
  private static final Pattern COMMENT = Pattern.compile("(#|//|--|/\\*|<!--) .*");

  private static final Pattern SHELL = Pattern.compile("(ba|z)?sh|shell|console|terminal");
  private static final Pattern OUTPUT = Pattern.compile("output|log|mermaid");

  /// A script, a file of settings such as `.bashrc` or `.env.local`, or a name with no extension.
  private static final Pattern SHELL_FILE =
      Pattern.compile(".*\\.((ba|z|k)?sh|env|bats)|(.*/)?(\\.[^/]*|[^./]*)");

  private static final Pattern COMMAND =
      Pattern.compile(
          "\\s*(\\$ |#|\\./|(cd|git|npm|npx|pnpm|yarn|node|cargo|go|make|mvn|gradle|pytest|python3?"
              + "|pip3?|uv|bundle|mix|dotnet|docker|curl|chmod|rm|mv|lok)\\b(?! ?[=(.])).*|\\s*");

  private static final Pattern ASKS_FOR_CHANGE =
      Pattern.compile(
          "(?i)(?<!the |this |my |that )\\b(add|append|prepend|insert|replace|put|paste|create|update"
              + "|change|modify|rewrite|save)\\b|\\b(new file|continued|rest of|part \\d"
              + "|should (be|read|become|look))\\b");
  private static final Pattern ASKS_FOR_ADDITION =
      Pattern.compile(
          "(?i).*\\b((ap|pre)pend|insert|add (this|these|the following))\\b.*\\b(to|of|in|into)\\W*");
  private static final Pattern IS_OPTIONAL =
      Pattern.compile("(?i)\\b(for example|e\\.g|you (can|could|may|might)|optionally)\\b");
  private static final Pattern IS_EXAMPLE =
      Pattern.compile(
          "(?i)\\b(example|usage|use|call|run|verify|check|try|test it|output|print|result|return"
              + "|error|fail|bug|problem|issue|cause|current|before|was|give|show)"
              + "(s|d|ed|n?ing|ly|ure)?\\b");

  /// The path of the file that the fence is about: after its mark, above it, or in a first comment.
  String path() {
    Matcher inInfo = PATH_IN_INFO.matcher(info);
    if (inInfo.matches()
        && (FileNameHint.isPath(inInfo.group(1)) || isExistingAfterLanguage(inInfo))) {
      return inInfo.group(1);
    }
    return hint.title().isEmpty() ? pathInComment().orElse("") : hint.title();
  }

  /// The edit that gives the file this text, if that is plainly what the fence is.
  Optional<Edit> asWholeFile() {
    String path = path();
    boolean isOtherLanguage =
        SHELL.matcher(language()).matches() && !SHELL_FILE.matcher(path).matches() && !isScript();
    boolean isAddition = exists.test(path) && ASKS_FOR_ADDITION.matcher(hint.sentence()).matches();
    if (path.isEmpty() || isOtherLanguage || isAddition || isDiff()) {
      return Optional.empty();
    }
    if (!hint.title().isEmpty() && !path.endsWith(hint.title())) {
      throw Edit.refused(
          "one fence is named both " + hint.title() + " and " + path + "; name one file");
    }
    boolean startsWithItsPath =
        hint.title().isEmpty() && pathInComment().filter(path::equals).isPresent();
    String text = LineCursor.text(body.subList(startsWithItsPath ? 1 : 0, body.size()));
    return Optional.of(new Edit.Overwrite(path, text, Edit.Form.FENCE));
  }

  /// What must be explained if the fence is not a whole file. An example needs no explaining.
  ///
  /// @param followsBlock whether an edit other than JSON came before, so that more may be coming
  List<Leftover> leftovers(boolean followsBlock) {
    if (isDiff()) {
      String name = path().isEmpty() ? "a diff in a fence" : "the diff under " + path();
      return List.of(
          new Leftover.BareHunks(hunks(), name + " needs its --- and +++ lines, and an @@ line"));
    }
    var leftovers = new ArrayList<Leftover>();
    body.forEach(line -> EditSigns.removal(line).ifPresent(leftovers::add));
    EditSigns.in(LineCursor.text(body))
        .or(() -> mayBeEdit(followsBlock) ? Optional.of(unclear()) : Optional.empty())
        .ifPresent(why -> leftovers.add(new Leftover.Snippet(hint.mentions(), body, why)));
    return leftovers;
  }

  private boolean mayBeEdit(boolean followsBlock) {
    String sentence = hint.sentence();
    if (!body.isEmpty() && body.stream().allMatch(COMMAND.asMatchPredicate()) && !isScript()) {
      return ASKS_FOR_CHANGE.matcher(sentence).find()
          && hint.mentions().stream().anyMatch(name -> name.matches(".*(sh|file)"));
    }
    if (!path().isEmpty()) {
      return true;
    }
    if (IS_OPTIONAL.matcher(sentence).find() || OUTPUT.matcher(language()).matches()) {
      return false;
    }
    boolean isCommands = SHELL.matcher(language()).matches() && !isScript();
    if (ASKS_FOR_CHANGE.matcher(sentence).find()) {
      return !isCommands || !hint.mentions().isEmpty();
    }
    return !isCommands
        && !IS_EXAMPLE.matcher(sentence).find()
        && (followsBlock || hint.mentions().stream().anyMatch(this::isLikelyFile));
  }

  /// Prose is full of words like `os.path`, so a file that is not there must end its line.
  private boolean isLikelyFile(String name) {
    return exists.test(name)
        || name.contains("/")
        || !hint.sentence().contains(name)
        || hint.sentence().matches(".*" + Pattern.quote(name) + "\\W*(\\(.*\\)\\W*)?");
  }

  private String unclear() {
    String subject =
        hint.mentions().isEmpty()
            ? "the fence that starts with `" + MessageText.glimpse(LineCursor.text(body), 40) + "`"
            : "the fence after the mention of " + String.join(" and ", hint.mentions());
    return "it is unclear whether "
        + subject
        + " is an edit; give it as JSON with `file`, `old` and `new`, or leave it out";
  }

  private boolean isDiff() {
    boolean onlyDiffLines = body.stream().allMatch(line -> Hunk.isLine(line) || isHunkStart(line));
    boolean isAdded = body.stream().anyMatch(line -> line.startsWith("+") || isHunkStart(line));
    boolean isPatchFile = path().matches(".*\\.(patch|diff)");
    return !isPatchFile && (language().matches("u?diff|patch") || (onlyDiffLines && isAdded));
  }

  private List<Hunk> hunks() {
    var hunks = new ArrayList<Hunk>();
    var lines = new ArrayList<String>();
    for (String line : body) {
      if (isHunkStart(line)) {
        hunks.add(new Hunk(lines));
        lines.clear();
      } else {
        lines.add(Hunk.isLine(line) ? line : " " + line);
      }
    }
    hunks.add(new Hunk(lines));
    hunks.removeIf(hunk -> hunk.lines().isEmpty());
    return hunks;
  }

  private static boolean isHunkStart(String line) {
    return line.startsWith("@@");
  }

  private boolean isScript() {
    return !body.isEmpty() && body.getFirst().startsWith("#!");
  }

  private boolean isExistingAfterLanguage(Matcher inInfo) {
    return inInfo.start(1) > 0 && exists.test(inInfo.group(1));
  }

  private String language() {
    return info.split("[ :]", 2)[0];
  }

  private Optional<String> pathInComment() {
    return body.stream()
        .findFirst()
        .filter(COMMENT.asMatchPredicate())
        .flatMap(line -> FileNameHint.titleIn(line, exists));
  }
}
