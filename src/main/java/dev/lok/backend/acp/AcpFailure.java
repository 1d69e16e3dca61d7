package dev.lok.backend.acp;

import dev.lok.backend.call.CallFailure;
import dev.lok.json.Json;

/// Ends a conversation with an agent.
final class AcpFailure extends Exception {
  /// The protocol's code for "authentication required". The SDK's constant has another number.
  private static final long SIGN_IN_NEEDED = -32000;

  private final transient CallFailure failure;
  private final boolean isAnswer;

  AcpFailure(CallFailure failure) {
    this(failure, false);
  }

  private AcpFailure(CallFailure failure, boolean isAnswer) {
    super(failure.cause());
    this.failure = failure;
    this.isAnswer = isAnswer;
  }

  /// Reads the error with which an agent answered a request. Some agents give the HTTP status of
  /// their model as the code.
  static AcpFailure answered(long code, String message, Json data) {
    Json details = data.get("details").isNull() ? data : data.get("details");
    String text = details.isNull() ? message : message + ": " + details.display();
    CallFailure failure = CallFailure.classify(code, text);
    boolean needsSignIn = code == SIGN_IN_NEEDED && failure.kind() == CallFailure.Kind.FATAL;
    return new AcpFailure(needsSignIn ? failure.as(CallFailure.Kind.AUTH) : failure, true);
  }

  CallFailure failure() {
    return failure;
  }

  /// Whether the agent is still there, and turned down this one request.
  boolean isRejection() {
    return isAnswer && failure.kind() == CallFailure.Kind.FATAL;
  }
}
