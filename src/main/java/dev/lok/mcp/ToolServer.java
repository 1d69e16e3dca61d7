package dev.lok.mcp;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.toml.TomlText;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.jackson3.JacksonMcpJsonMapperSupplier;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/// Serves the tools of `tools.toml` on a pair of streams.
public record ToolServer(CommandExecutor commands, WorkflowTools workflows, String version) {
  private static final Json TABLE = TomlText.data("mcp/tools.toml");

  /// Returns when the input has ended and all the work that the tools started has stopped.
  public void serve(InputStream in, PrintStream out) throws InterruptedException {
    McpJsonMapper mapper = new JacksonMcpJsonMapperSupplier().get();
    var transport = new StdioTransport(mapper, out);
    try (var calls = new RunningTools()) {
      var tools = new ToolHandler(calls, commands, workflows);
      var server =
          McpServer.async(transport)
              .jsonMapper(mapper)
              .serverInfo("lok", version)
              .instructions(TABLE.get("instructions").string())
              .capabilities(McpSchema.ServerCapabilities.builder().tools(false).build());
      TABLE
          .get("tools")
          .fields()
          .forEach(
              (name, row) ->
                  server.toolCall(
                      describe(name, row, mapper),
                      (exchange, request) -> call(tools, exchange, request, mapper)));
      var _ = server.build();
      transport.readAll(in);
    }
  }

  private McpSchema.Tool describe(String name, Json row, McpJsonMapper mapper) {
    var properties = new LinkedHashMap<>(row.get("own").fields());
    row.get("shares")
        .texts()
        .forEach(shared -> properties.put(shared, TABLE.get("shared").get(shared)));
    Json schema =
        Json.object()
            .with("type", "object")
            .with("properties", new Json.Obj(properties))
            .with("required", Json.strings(row.get("required").texts()))
            .with("additionalProperties", false);
    boolean mayWrite =
        workflows.request().requester().mayWrite()
            && (name.equals("run_workflow") || name.equals("resume_run"));
    return McpSchema.Tool.builder(name, mapper, JsonText.compact(schema))
        .description(row.get("description").string())
        .annotations(
            McpSchema.ToolAnnotations.builder()
                .readOnlyHint(row.get("only_reads").isTrue())
                .destructiveHint(mayWrite)
                .build())
        .build();
  }

  /// Runs a call on its own thread. A cancellation interrupts that thread.
  private static Mono<McpSchema.CallToolResult> call(
      ToolHandler tools,
      McpAsyncServerExchange exchange,
      McpSchema.CallToolRequest request,
      McpJsonMapper mapper) {
    Object token = request.progressToken();
    var count = new AtomicInteger();
    Consumer<String> progress =
        message -> {
          if (token != null) {
            var _ =
                exchange
                    .progressNotification(
                        McpSchema.ProgressNotification.builder(token, count.incrementAndGet())
                            .message(message)
                            .build())
                    .subscribe();
          }
        };
    return Mono.create(
        sink -> {
          Thread thread =
              Thread.ofVirtual()
                  .start(
                      () -> {
                        try {
                          sink.success(answer(tools, request, progress, mapper));
                        } catch (InterruptedException e) {
                          sink.success(); // The client has cancelled, and expects no answer.
                        } catch (IOException | RuntimeException e) {
                          sink.error(e);
                        }
                      });
          sink.onCancel(thread::interrupt);
        });
  }

  private static McpSchema.CallToolResult answer(
      ToolHandler tools,
      McpSchema.CallToolRequest request,
      Consumer<String> progress,
      McpJsonMapper mapper)
      throws IOException, InterruptedException {
    Json arguments =
        JsonText.parse(mapper.writeValueAsString(request.arguments())).orElse(Json.NULL);
    Json result = tools.call(request.name(), arguments, progress);
    String text = JsonText.compact(result);
    return McpSchema.CallToolResult.builder()
        .addTextContent(text)
        .structuredContent(mapper.readValue(text, Object.class))
        .isError(!result.get("error").isNull())
        .build();
  }
}
