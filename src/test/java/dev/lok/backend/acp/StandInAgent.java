package dev.lok.backend.acp;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Scenario;
import java.util.List;

/// A shell script that speaks the Agent Client Protocol. A test replaces its `on_` functions.
final class StandInAgent {
  private static final String FUNCTIONS =
      """
      send() { printf '{"jsonrpc":"2.0",%s}\\n' "$1"; }
      answer() { send '"id":"'$id'","result":'"$1"; }
      reject() { send '"id":"'$id'","error":{"code":'$1',"message":"'"$2"'"}'; }
      update() { send '"method":"session/update","params":{"sessionId":"s/1","update":{"sessionUpdate":"'$1'",'"$2"'}}'; }
      say() { update agent_message_chunk '"content":{"type":"text","text":"'"$1"'"}'; }
      stop() { answer '{"stopReason":"'${1:-end_turn}'"'"$2"'}'; }
      next() { read -r line && printf '%s\\n' "$line" >>"$TMPDIR/received"; }
      options='{"optionId":"always","kind":"allow_always"},{"optionId":"yes","kind":"allow_once"},{"optionId":"no","kind":"reject_once"}'
      may() {
        send '"id":7,"method":"session/request_permission","params":{"sessionId":"s/1","options":['"$options"'],"toolCall":{"toolCallId":"t","kind":"'$1'","locations":[{"path":"'"$2"'"}]}}'
        next; case $line in *'"id":7,'*'"optionId":"yes"'*) ;; *) false ;; esac
      }
      abilities='{"loadSession":true}'
      offers=
      on_initialize() { answer '{"protocolVersion":1,"agentCapabilities":'"$abilities"'}'; }
      on_new() { answer '{"sessionId":"s/1"'"$offers"'}'; }
      on_load() { say 'Replayed.'; answer '{}'; }
      on_resume() { answer '{}'; }
      on_prompt() { say 'Hel'; say 'lo.'; stop; }
      """;

  private static final String LOOP =
      """
      while next; do
        id=${line#*'"id":"'}; id=${id%%'"'*}
        case $line in
          *'"method":"initialize"'*) on_initialize ;;
          *'"method":"session/new"'*) on_new ;;
          *'"method":"session/load"'*) on_load ;;
          *'"method":"session/resume"'*) on_resume ;;
          *'"method":"session/prompt"'*) on_prompt ;;
          *'"method":"session/cancel"'*) ;;
          *'"method"'*) answer '{}' ;;
        esac
      done
      """;

  private final Scenario lok;
  private final String program;

  /// Declares the backend `a`, whose table is the last of the config.
  StandInAgent(Scenario lok, String program) {
    this.lok = lok;
    this.program = program;
    lok.config("[backends.a]\nkind = 'acp'\ncommand = '" + program + " --acp'");
    with("");
  }

  void with(String script) {
    lok.tool(program, FUNCTIONS + script + "\n" + LOOP);
  }

  void onPrompt(String body) {
    with("on_prompt() {\n" + body + "\n}");
  }

  /// The parameters of each message that came for a method.
  List<Json> received(String method) {
    return lok.read("../tmp/received")
        .lines()
        .map(line -> JsonText.parse(line).orElseThrow())
        .filter(message -> message.get("method").string().equals(method))
        .map(message -> message.get("params"))
        .toList();
  }

  String lastPrompt() {
    return received("session/prompt").getLast().get("prompt").get(0).get("text").string();
  }
}
