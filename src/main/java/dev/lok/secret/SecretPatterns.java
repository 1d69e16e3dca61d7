package dev.lok.secret;

import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Recognises secrets by variable name, token format or file name, as `secrets.toml` defines them.
public final class SecretPatterns {
  private static final int SHORTEST_TOKEN = 20;
  private static final Json TABLE = TomlText.data("secret/secrets.toml");
  private static final Pattern NAME = Pattern.compile("(?i)" + TABLE.get("name").string());

  /// These patterns are compiled at first use. Most commands do not need them, and would start more
  /// slowly.
  private static final class Shapes {
    static final Pattern FILE = Pattern.compile("(?i)(^|/)" + anyOf("files") + "$");
    static final Pattern TOKEN = Pattern.compile(anyOf("tokens"));
    static final Pattern PRIVATE_KEY =
        Pattern.compile(TABLE.get("private_key").string() + "[A-Za-z0-9+/=\\r\\n]*+");
  }

  private SecretPatterns() {}

  /// Whether a variable, setting or flag with this name holds a secret.
  public static boolean isName(String name) {
    return NAME.matcher(name).find();
  }

  public static boolean isFile(String path) {
    return Shapes.FILE.matcher(path).find();
  }

  public static boolean holdsToken(String text) {
    return !tokensIn(text).isEmpty();
  }

  public static boolean holdsPrivateKey(String text) {
    return Shapes.PRIVATE_KEY.matcher(text).find();
  }

  /// Finds tokens by testing only long words. Trying the patterns at every character takes seconds
  /// on a big log.
  static List<MatchResult> tokensIn(String text) {
    var tokens = new ArrayList<MatchResult>();
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      if (at == text.length() || !isInWord(text.charAt(at))) {
        if (at - start >= SHORTEST_TOKEN) {
          Matcher token = Shapes.TOKEN.matcher(text).region(start, at);
          if (token.lookingAt()) {
            tokens.add(token.toMatchResult());
          }
        }
        start = at + 1;
      }
    }
    return tokens;
  }

  static String mask(String text) {
    String rest = Shapes.PRIVATE_KEY.matcher(text).replaceAll(Secrets.MASK);
    var parts = new ArrayList<String>();
    int taken = 0;
    for (MatchResult token : tokensIn(rest)) {
      parts.add(rest.substring(taken, token.start()));
      parts.add(Secrets.MASK);
      taken = token.end();
    }
    parts.add(rest.substring(taken));
    return TextChunks.join(parts);
  }

  private static boolean isInWord(char c) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (c >= '0' && c <= '9')
        || c == '_'
        || c == '-';
  }

  private static String anyOf(String list) {
    return "(?:" + String.join("|", TABLE.get(list).texts()) + ")";
  }
}
