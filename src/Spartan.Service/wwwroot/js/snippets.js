// A request as a program that runs as it stands. It prints a JSON answer, and saves a picture.
import { routeUrl, urlOf, withoutBlanks } from './api.js';

export const KEY_VARIABLE = 'SPARTAN_API_KEY';

const shellQuoted = text => `'${text.replaceAll('\'', '\'\\\'\'')}'`;
// Python and R read a JSON string as JSON does.
const quoted = text => JSON.stringify(text);
// A column may be named 1.50, and R would round a long seed, so those stay text.
const isNumber = (name, value) => !name.endsWith('Column') && /^-?(0|[1-9]\d{0,13})(\.\d+)?$/.test(value);
const literalsOf = query => Object.entries(withoutBlanks(query))
  .map(([name, value]) => [name, isNumber(name, value) ? value : quoted(String(value))]);
const pictureFileOf = ({ route, query }) => query.format === 'png' && `${query.layer ?? route}.png`;
const present = (...parts) => parts.flat().filter(part => typeof part === 'string');

function curl(request, needsKey) {
  const { table } = request, file = pictureFileOf(request);
  const command = present(
    `curl -sS --fail-with-body ${shellQuoted(urlOf(request))}`,
    needsKey && `-H "X-API-Key: $${KEY_VARIABLE}"`,
    table && `-H 'Content-Type: ${table.type}' --data-binary ${table.url ? '@-' : shellQuoted(`@${table.name}`)}`,
    file && `-o ${file}`,
  ).join(' \\\n  ');
  return present(table?.url && `curl -sS --fail ${shellQuoted(table.url)} |`, command).join('\n');
}

function python(request, needsKey) {
  const { route, query, table } = request, file = pictureFileOf(request);
  const headers = present(table && `"Content-Type": "${table.type}"`, needsKey && `"X-API-Key": os.environ["${KEY_VARIABLE}"]`);
  return present(
    !file && 'import json',
    needsKey && 'import os',
    'from urllib.parse import urlencode',
    'from urllib.request import Request, urlopen',
    '',
    'query = {',
    literalsOf(query).map(([name, value]) => `    "${name}": ${value},`),
    '}',
    table && `table = ${table.url ? `urlopen(${quoted(table.url)})` : `open(${quoted(table.name)}, "rb")`}.read()`,
    `url = ${quoted(`${routeUrl(route)}?`)} + urlencode(query)`,
    `response = urlopen(Request(${present('url', table && 'table', headers.length > 0 && `headers={${headers.join(', ')}}`).join(', ')}))`,
    file ? [`with open("${file}", "wb") as file:`, '    file.write(response.read())'] : ['answer = json.load(response)', 'print(answer)'],
  ).join('\n');
}

function r(request, needsKey) {
  const { route, query, table } = request, file = pictureFileOf(request), name = quoted(table?.name);
  const options = present(
    quoted(routeUrl(route)),
    'query = query',
    table && `body = table, content_type("${table.type}")`,
    needsKey && `add_headers("X-API-Key" = Sys.getenv("${KEY_VARIABLE}"))`,
  );
  return present(
    'library(httr)',
    '',
    'query <- list(',
    literalsOf(query).map(([field, value]) => `  ${field} = ${value}`).join(',\n'),
    ')',
    table && `table <- ${table.url ? `content(GET(${quoted(table.url)}), "raw")` : `readBin(${name}, "raw", file.size(${name}))`}`,
    `response <- ${table ? 'POST' : 'GET'}(${options.join(', ')})`,
    'if (http_error(response)) stop(content(response, "text", encoding = "UTF-8"))',
    file ? `writeBin(content(response, "raw"), "${file}")` : ['answer <- content(response, simplifyVector = TRUE)', 'str(answer)'],
  ).join('\n');
}

export const snippetWriters = { curl, Python: python, R: r };
