package dev.lok.json;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Evaluates paths such as `$.choices[0].text`. A negative index counts from the end.
public final class JsonPath {
  private static final Pattern STEP = Pattern.compile("\\.?([^.\\[\\]]+)|\\[(-?\\d{1,9})]");

  private JsonPath() {}

  public static boolean isValid(String path) {
    return STEP.matcher(withoutRoot(path)).replaceAll("").isEmpty();
  }

  /// Returns the value at the path, or [Json#NULL].
  public static Json select(Json root, String path) {
    Json value = root;
    for (Matcher step = STEP.matcher(withoutRoot(path)); step.find(); ) {
      if (step.group(1) != null) {
        value = value.get(step.group(1));
      } else {
        int index = Integer.parseInt(step.group(2));
        value = value.get(index < 0 ? index + value.items().size() : index);
      }
    }
    return value;
  }

  private static String withoutRoot(String path) {
    return path.startsWith("$") ? path.substring(1) : path;
  }
}
