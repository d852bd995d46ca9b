/** A connection that keeps the protocol's order: `initialize` first and once, and only `exit` after `shutdown`. */
import * as lsp from "vscode-languageserver/node";
import { stdout } from "../io/standard.js";

/** Only a handler can answer a request, so one that is out of order is turned into this. */
const REFUSED = "$/secd/refused";

export function cancelled(): lsp.ResponseError {
  return new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, "the request was cancelled");
}

export function connect(): lsp.Connection {
  let stage: "new" | "serving" | "shut down" = "new";

  const refusalOf = (method: string): lsp.ResponseError | undefined => {
    if (stage === "shut down")
      return new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, "the server has shut down");
    const isFirst = stage === "new";
    if (isFirst === (method === "initialize")) return undefined;
    return isFirst
      ? new lsp.ResponseError(lsp.ErrorCodes.ServerNotInitialized, "initialize comes first")
      : new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, "initialize comes only once");
  };
  const messageStrategy: lsp.MessageStrategy = {
    handleMessage(message, next) {
      if (lsp.Message.isNotification(message) && stage !== "serving" && message.method !== "exit") return;
      if (!lsp.Message.isRequest(message)) return next(message);
      const refusal = refusalOf(message.method);
      if (refusal) return next({ ...message, method: REFUSED, params: refusal } as lsp.RequestMessage);
      if (message.method === "initialize") stage = "serving";
      if (message.method === "shutdown") stage = "shut down";
      return next(message);
    },
  };
  const connection = lsp.createConnection(process.stdin, stdout.stream, {
    messageStrategy,
    connectionStrategy: {
      cancelUndispatched: ({ jsonrpc }) => ({ jsonrpc, id: null, error: cancelled().toJson() }),
    },
  });
  connection.onRequest(REFUSED, (refusal: unknown) => refusal);
  return connection;
}
