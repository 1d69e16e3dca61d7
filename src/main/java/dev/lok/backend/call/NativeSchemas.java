package dev.lok.backend.call;

import dev.lok.json.Json;
import java.util.Map;
import java.util.Set;

/// Decides whether a backend's own JSON Schema support accepts a schema. Sending one that it does
/// not accept would fail the whole call.
public final class NativeSchemas {
  private static final Set<String> STRICT_KEYWORDS =
      Set.of(
          "type",
          "properties",
          "required",
          "additionalProperties",
          "items",
          "enum",
          "description",
          "title");

  private NativeSchemas() {}

  public static boolean isObject(Json schema) {
    return schema.get("type").string().equals("object");
  }

  /// Whether the schema suits strict mode, in which every object forbids other properties and
  /// requires all of its own.
  public static boolean isStrict(Json schema) {
    return isObject(schema) && isClosed(schema);
  }

  private static boolean isClosed(Json schema) {
    if (!STRICT_KEYWORDS.containsAll(schema.fields().keySet())) {
      return false;
    }
    Map<String, Json> properties = schema.get("properties").fields();
    return switch (schema.get("type").string()) {
      case "object" ->
          schema.get("additionalProperties").equals(new Json.Bool(false))
              && schema
                  .get("required")
                  .items()
                  .containsAll(Json.strings(properties.keySet()).items())
              && properties.values().stream().allMatch(NativeSchemas::isClosed);
      case "array" -> isClosed(schema.get("items"));
      case "" -> false;
      default -> true;
    };
  }
}
