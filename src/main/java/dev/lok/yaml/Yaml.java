package dev.lok.yaml;

import dev.lok.json.Json;
import java.util.LinkedHashMap;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/// Reads YAML into [Json]. Every scalar stays text, so `name: 007` keeps its zeros.
public final class Yaml {
  /// Values are limited because aliases can expand a few lines to any size.
  static final int MOST_VALUES = 10_000;

  private int values;

  private Yaml() {}

  /// Parses the text. Throws an `IllegalArgumentException` with the reason if it is not valid YAML.
  public static Json parse(String text) {
    return PlainYaml.parse(text).orElseGet(() -> parseFully(text));
  }

  static Json parseFully(String text) {
    try {
      return new Compose(LoadSettings.builder().build())
          .composeString(text)
          .map(new Yaml()::convert)
          .orElse(Json.NULL);
    } catch (YamlEngineException e) {
      throw new IllegalArgumentException(
          e instanceof MarkedYamlEngineException marked ? marked.getProblem() : e.getMessage(), e);
    } catch (StackOverflowError e) {
      throw new IllegalArgumentException("it is nested too deep", e);
    }
  }

  private Json convert(Node node) {
    if (++values > MOST_VALUES) {
      throw new IllegalArgumentException("it has more than " + MOST_VALUES + " values");
    }
    return switch (node) {
      case ScalarNode scalar -> Json.of(scalar.getValue());
      case SequenceNode sequence -> Json.array(sequence.getValue(), this::convert);
      case MappingNode mapping -> {
        var fields = new LinkedHashMap<String, Json>();
        for (NodeTuple pair : mapping.getValue()) {
          String key = convert(pair.getKeyNode()).string();
          if (fields.put(key, convert(pair.getValueNode())) != null) {
            throw new IllegalArgumentException("the key `" + key + "` is there twice");
          }
        }
        yield new Json.Obj(fields);
      }
      default -> Json.NULL;
    };
  }
}
