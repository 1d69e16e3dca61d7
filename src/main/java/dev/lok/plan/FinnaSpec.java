package dev.lok.plan;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.regex.Pattern;

/// What sets a spec of finna's apart from one of lok's.
final class FinnaSpec {
  /// finna appends this line when it has built the step, so it falls into the last table.
  private static final Pattern ENDS_IN_SUCCESS =
      Pattern.compile("(?m)^outcome *= *\"success\"\\s*\\z");

  private static final Pattern VERSION_LINE = Pattern.compile("\\s*version *=");

  private FinnaSpec() {}

  /// lok begins each spec with its version.
  static boolean isOne(SourceFile file) {
    return !VERSION_LINE.matcher(file.text()).lookingAt();
  }

  static boolean isBuilt(SourceFile file, Json spec) {
    return ENDS_IN_SUCCESS.matcher(file.text()).find()
        || spec.get("outcome").string().equals("success")
        || spec.get("context").get("outcome").string().equals("success");
  }

  /// finna saves a model's text unchecked and never parses it, so some of its specs are not TOML.
  /// The whole text is then the instructions, as it is for finna.
  static Json asText(SourceFile file) {
    int table = file.text().lastIndexOf("\n[context]");
    Json context =
        new Diagnostics()
            .attempt(
                () ->
                    TomlText.parse(
                            new SourceFile(
                                file.name(), table < 0 ? "" : file.text().substring(table)))
                        .toJson())
            .orElse(Json.NULL);
    return Json.object().withAll(context).with("how", file.text());
  }
}
