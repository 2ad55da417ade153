// Its notebook is private, and is disposed when the plugin is unloaded or reloaded.
class Notebook {
  static inject = ['logger'];
  notes = [];

  constructor(logger) {
    this.logger = logger;
  }

  dispose() {
    this.logger.log(`The notebook is closed. Notes: ${this.notes.length}.`);
  }
}

export default {
  id: 'notes',
  install(c) {
    c['notebook'] = Notebook;
    c['command.note'] = ({ notebook }) => ({ name: 'note', run: (text) => `Note ${notebook.notes.push(text)} taken.` });
    c.slot('command.note').tag('command');
  },
  exports: ['command.note'],
};
