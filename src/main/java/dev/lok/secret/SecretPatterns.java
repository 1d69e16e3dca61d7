package dev.lok.secret;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Recognises secrets by their name, their shape or their file, as `secrets.toml` defines them.
public final class SecretPatterns {
  private static final Json TABLE = TomlText.data("secret/secrets.toml");
  private static final Pattern NAME = Pattern.compile("(?i)" + TABLE.get("name").string());

  /// Most commands need only the names, and compiling these would slow their start.
  private static final class Shapes {
    static final Pattern FILE = Pattern.compile("(?i)(^|/)" + anyOf("files") + "$");
    static final Pattern TOKEN = Pattern.compile("(?<![\\w-])" + anyOf("tokens"));
    static final Pattern PRIVATE_KEY =
        Pattern.compile(TABLE.get("private_key").string() + "[A-Za-z0-9+/=\\r\\n]*+");
  }

  private SecretPatterns() {}

  /// Whether a variable, setting or flag of this name holds a secret.
  public static boolean isName(String name) {
    return NAME.matcher(name).find();
  }

  public static boolean isFile(String path) {
    return Shapes.FILE.matcher(path).find();
  }

  public static boolean holdsToken(String text) {
    return tokensIn(text).find();
  }

  public static boolean holdsPrivateKey(String text) {
    return Shapes.PRIVATE_KEY.matcher(text).find();
  }

  static Matcher tokensIn(String text) {
    return Shapes.TOKEN.matcher(text);
  }

  static String mask(String text) {
    return tokensIn(Shapes.PRIVATE_KEY.matcher(text).replaceAll(Secrets.MASK))
        .replaceAll(Secrets.MASK);
  }

  private static String anyOf(String list) {
    return "(?:" + String.join("|", TABLE.get(list).texts()) + ")";
  }
}
