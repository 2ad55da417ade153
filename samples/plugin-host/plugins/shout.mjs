// Change the mark while the host runs, then type `shout hello` again.
export default {
  id: 'shout',
  install(c) {
    c['mark'] = '!';
    c['command.shout'] = ({ mark }) => ({ name: 'shout', run: (text) => text.toUpperCase() + mark });
    c.slot('command.shout').tag('command');
  },
  exports: ['command.shout'],
};
