const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["latex", "markdown", "plaintext", "restructuredtext", "typst"];
let client;

exports.activate = async () => {
  const command = workspace.getConfiguration("derive").get("path");
  const documentSelector = LANGUAGES.flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ scheme, language })),
  );
  client = new LanguageClient("derive", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`“${command} lsp” did not start: set derive.path to the derive command.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
