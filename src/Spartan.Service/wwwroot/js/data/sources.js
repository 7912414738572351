// Where the data, a mask or a raster come from. Only the service reads what is in them.
// A source has a name, and a `dataset` or a `file` to send. One with neither was named by a link, and must be chosen again.
import { fetchOwn, ServiceError } from '../api.js';

const SAMPLE_NAME = 'sample.csv';

export const datasetSource = name => ({ name, dataset: name });

export function sampleSource() {
  const read = async () => (await fetchOwn(SAMPLE_NAME)).blob();
  return { name: SAMPLE_NAME, isSample: true, file: { name: SAMPLE_NAME, url: String(new URL(SAMPLE_NAME, document.baseURI)), read } };
}

/** The bytes are copied once, since the browser refuses to send a file that has been saved again since it was chosen. */
export function fileSource(file) {
  let copy;
  const read = () => copy ??= file.arrayBuffer().then(bytes => new Blob([bytes]), () => {
    throw new ServiceError(`${file.name} cannot be read. Choose it again, or if it is a folder, zip it.`);
  });
  return { name: file.name, file: { name: file.name, read } };
}

export function onFileChosen(input, take) {
  input.addEventListener('change', event => {
    event.stopPropagation();
    if (input.files.length > 0) take(input.files[0]);
    // Otherwise choosing the same file again, after it was mended, would fire no event.
    input.value = '';
  });
}

/** Takes a file that is dropped anywhere on the page, where the browser would otherwise leave the page to open it. */
export function onFileDrop(take) {
  const highlight = isOver => document.body.classList.toggle('dragging', isOver);
  addEventListener('dragleave', () => highlight(false));
  addEventListener('dragover', event => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener('drop', event => {
    const [file] = event.dataTransfer.files;
    highlight(false);
    if (!file) return;
    event.preventDefault();
    take(file);
  });
}
