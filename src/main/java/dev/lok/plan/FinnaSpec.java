package dev.lok.plan;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.regex.Pattern;

/// Reads specs written by finna, a planning tool whose format differs from lok's.
final class FinnaSpec {
  /// finna appends this line after it has built a step, so the key ends up in the last table.
  private static final Pattern ENDS_IN_SUCCESS =
      Pattern.compile("(?m)^outcome *= *\"success\"\\s*\\z");

  private static final Pattern VERSION_LINE = Pattern.compile("\\s*version *=");

  private FinnaSpec() {}

  /// Whether finna wrote this spec. lok's own specs begin with a version line.
  static boolean isOne(SourceFile file) {
    return !VERSION_LINE.matcher(file.text()).lookingAt();
  }

  static boolean isBuilt(SourceFile file, Json spec) {
    return ENDS_IN_SUCCESS.matcher(file.text()).find()
        || spec.get("outcome").string().equals("success")
        || spec.get("context").get("outcome").string().equals("success");
  }

  /// Reads a spec that is not valid TOML, using its whole text as the instructions, as finna does.
  /// Such specs exist because finna saves a model's text without parsing it.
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
