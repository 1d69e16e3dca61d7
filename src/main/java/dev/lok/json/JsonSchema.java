package dev.lok.json;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;
import java.util.Locale;

/// A validated JSON Schema. Nothing is fetched, so a `$ref` must point inside the schema.
public final class JsonSchema {
  private static final String META_SCHEMA = "https://json-schema.org/draft/2020-12/schema";

  private static final String ENDLESS = "the schema refers to itself without end";

  private final Json source;
  private final Schema schema;

  private JsonSchema(Json source, Schema schema) {
    this.source = source;
    this.schema = schema;
  }

  /// Compiles a schema. Throws an `IllegalArgumentException` with the reason if it is not usable.
  public static JsonSchema of(Json source) {
    var registry =
        SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            builder ->
                builder.schemaLoader(
                    loader ->
                        // Allow the draft meta-schemas, which the library reads from its own jar.
                        loader
                            .fetchRemoteResources(false)
                            .allow(
                                iri -> iri.toString().matches("https?://json-schema\\.org/.*"))));
    try {
      String draft = source.get("$schema").string();
      Schema meta = registry.getSchema(SchemaLocation.of(draft.isEmpty() ? META_SCHEMA : draft));
      List<String> problems = violations(meta, source);
      if (!problems.isEmpty()) {
        throw new IllegalArgumentException(problems.getFirst());
      }
      Schema schema = registry.getSchema(JsonText.compact(source), InputFormat.JSON);
      schema.initializeValidators();
      var checked = new JsonSchema(source, schema);
      if (checked.violations(Json.NULL).contains(ENDLESS)) {
        throw new IllegalArgumentException(ENDLESS);
      }
      return checked;
    } catch (SchemaException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  public Json source() {
    return source;
  }

  /// Returns the ways in which the value violates the schema, or an empty list if it is valid.
  public List<String> violations(Json value) {
    try {
      return violations(schema, value);
    } catch (SchemaException e) {
      return List.of(String.valueOf(e.getMessage()));
    } catch (StackOverflowError e) {
      return List.of(ENDLESS);
    }
  }

  private static List<String> violations(Schema schema, Json value) {
    return schema
        .validate(
            JsonText.compact(value),
            InputFormat.JSON,
            context -> context.executionConfig(config -> config.locale(Locale.ENGLISH)))
        .stream()
        .map(
            error ->
                "$"
                    + error.getInstanceLocation().toString().replace('/', '.')
                    + ": "
                    + error.getMessage())
        .distinct()
        .toList();
  }
}
