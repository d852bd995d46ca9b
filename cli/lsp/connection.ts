/** A connection that keeps the protocol's order: `initialize` first and once, and only `exit` after `shutdown`. */
import {
  type Connection,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from "vscode-languageserver/node";
import { stdout } from "../io/standard.js";

/** Only a handler can answer a request, so one that is out of order is turned into this. */
const REFUSED = "$/secd/refused";

export function cancelled(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "the request was cancelled");
}

export function connect(): Connection {
  let stage: "new" | "serving" | "shut down" = "new";

  const refusalOf = (method: string): ResponseError | undefined => {
    if (stage === "shut down")
      return new ResponseError(ErrorCodes.InvalidRequest, "the server has shut down");
    const isFirst = stage === "new";
    if (isFirst === (method === "initialize")) return undefined;
    return isFirst
      ? new ResponseError(ErrorCodes.ServerNotInitialized, "initialize comes first")
      : new ResponseError(ErrorCodes.InvalidRequest, "initialize comes only once");
  };
  const messageStrategy: MessageStrategy = {
    handleMessage(message, next) {
      if (Message.isNotification(message) && stage !== "serving" && message.method !== "exit") return;
      if (!Message.isRequest(message)) return next(message);
      const refusal = refusalOf(message.method);
      if (refusal) return next({ ...message, method: REFUSED, params: refusal } as RequestMessage);
      if (message.method === "initialize") stage = "serving";
      if (message.method === "shutdown") stage = "shut down";
      return next(message);
    },
  };
  const connection = createConnection(process.stdin, stdout.stream, {
    messageStrategy,
    connectionStrategy: {
      cancelUndispatched: ({ jsonrpc }) => ({ jsonrpc, id: null, error: cancelled().toJson() }),
    },
  });
  connection.onRequest(REFUSED, (refusal: unknown) => refusal);
  return connection;
}
