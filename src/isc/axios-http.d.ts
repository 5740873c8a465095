declare module 'axios/lib/adapters/http.js' {
  const httpAdapter: import('axios').AxiosAdapter
  export default httpAdapter
}
