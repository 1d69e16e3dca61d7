package dev.lok.manual;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/// A shell line of the form `before | NAME=value lok arguments | after`.
///
/// The test takes the line apart so that it can run lok in its own process, which is much faster
/// than starting a JVM for each example. `before` and `after` are empty where the line has none.
record LokLine(String before, Map<String, String> variables, List<String> arguments, String after) {
  private static final String QUOTED = "'([^']*)'|\"((?:[^\"\\\\]|\\\\.)*)\"";
  private static final Pattern WORD = Pattern.compile("#.*|(?:" + QUOTED + "|[^\\s'\"])+");

  static Optional<LokLine> parse(String line) {
    List<MatchResult> words = WORD.matcher(line).results().toList();
    var variables = new HashMap<String, String>();
    String before = "";
    boolean atCommand = true;
    for (int at = 0; at < words.size(); at++) {
      String word = words.get(at).group();
      if (word.equals("|")) {
        before = line.substring(0, words.get(at).start());
        variables.clear();
        atCommand = true;
      } else if (atCommand && word.matches("\\w+=.*")) {
        String[] pair = unquote(word).split("=", 2);
        variables.put(pair[0], pair[1]);
      } else if (atCommand && word.equals("lok")) {
        var arguments = new ArrayList<String>();
        String after = "";
        for (MatchResult argument : words.subList(at + 1, words.size())) {
          if (argument.group().matches("#.*|\\d?[|<>&].*")) {
            after = argument.group().equals("|") ? line.substring(argument.end()) : "";
            break;
          }
          arguments.add(unquote(argument.group()));
        }
        return Optional.of(new LokLine(before, variables, arguments, after));
      } else {
        atCommand = word.equals("exec");
      }
    }
    return Optional.empty();
  }

  private static String unquote(String word) {
    return word.replaceAll(QUOTED, "$1$2").replace("\\\"", "\"");
  }
}
