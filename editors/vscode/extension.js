const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

// The server leaves YAML alone that is no model, header or scenario.
exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("gnps-verify").get("path");
  client = new LanguageClient(
    "gnps-verify",
    { command, args: ["lsp"] },
    {
      documentSelector: [{ scheme: "file", language: "yaml" }],
      synchronize: { fileEvents: vscode.workspace.createFileSystemWatcher("**/*.{yaml,yml}") },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showWarningMessage(`'${command} lsp' did not start. Put gnps-verify on the PATH, or set gnps-verify.path.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
