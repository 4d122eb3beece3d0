// Starts `tav lsp` for protocols, threshold automata and TLA+ specifications.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const settings = workspace.getConfiguration("tav");
  /** @type {string[]} */
  const more = settings.get("arguments", []);
  const server = { command: settings.get("path", "tav"), args: ["lsp", ...more] };
  const documentSelector = [{ language: "tav" }, { language: "ta" }, { scheme: "file", pattern: "**/*.tla" }];
  const client = new LanguageClient("tav", "tav", server, { documentSelector });
  context.subscriptions.push(client);
  await client.start();
}

module.exports = { activate };
